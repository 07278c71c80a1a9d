# Did levamisole with fluorouracil delay the recurrence of colon cancer, and in whom?
library(adasplit)

colon <- subset(survival::colon, etype == 1 & rx != "Lev")
fit <- rt_subgroup(
  Surv(time, status) ~ rx, colon,
  subgroups = ~ sex * node4, covariates = ~ age + nodes + extent + differ + obstruct,
  treated = "Lev+5FU", horizon = 5 * 365, seed = 1
)
print(summary(fit))
