destination: build/site

template:
  bootstrap: 5

articles:
  - title: Guides
    navbar: ~
    contents: [adasplit, your-trial, report, models, search, splitting, sprint, paper, choosing-a-method, methods]

reference:
  - title: Test
    contents: [rt_subgroup, outcomes, design, design_replayed, learners, split_control, closed_test, bar_learner]
  - title: Read a result
    contents:
      - summary.adasplit_result
      - plot.adasplit_result
      - update.adasplit_result
      - responders
      - coef.adasplit_result
      - folds
  - title: Report a trial
    contents:
      - subgroup_report
      - fitted_models
      - interactions
      - print.adasplit_report
      - plot.adasplit_report
      - rbind.adasplit_report
  - title: Search a trial
    contents: [find_subgroup, effect_curve]
  - title: Plan a trial
    contents: [rt_power, plot.adasplit_power, simulate_trial, allocate]
  - title: SPRINT
    contents: [read_sprint, write_sprint, simulate_sprint, sprint_reanalysis, plot.adasplit_sprint]
