# Did levamisole with fluorouracil delay the recurrence of colon cancer, and in whom?
library(adasplit)

colon <- subset(survival::colon, etype == 1 & rx != "Lev")
colon$sex <- factor(colon$sex, 0:1, c("Female", "Male"))

report <- subgroup_report(
  Surv(time, status) ~ rx, colon,
  subgroups = ~ sex + I(age > 60) + I(nodes > 4), treated = "Lev+5FU", draws = "auto", seed = 1,
  labels = c(sex = "Sex", age = "Age", nodes = "Positive nodes")
)
print(report)

if (interactive()) plot(report)
