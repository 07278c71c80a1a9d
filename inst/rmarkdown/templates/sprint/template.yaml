name: SPRINT subgroup reanalysis
description: >
  Randomization tests in eight subgroups of SPRINT, from the folder that holds baseline.csv and
  outcomes.csv.
create_dir: false
