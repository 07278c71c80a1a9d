#' Simulate a synthetic stand-in for the SPRINT trial
#'
#' Makes up a trial with the layout of [read_sprint()] and the published size and summary figures
#' of SPRINT, for trying out an analysis without access to the data. No participant's data went
#' into it, and results from it say nothing about SPRINT or about blood-pressure treatment.
#'
#' Every draw has 4,678 intensive and 4,683 standard participants, randomized within 102 sites,
#' and 8,746 rows with no missing value. These published figures hold up to sampling error:
#'
#' | Figure | Mean (standard deviation) or share |
#' |---|---|
#' | Age | 67.9 (9.4) |
#' | Women; non-Hispanic Black | 35.6%; 30% |
#' | Systolic; diastolic pressure | 139.7 (15.6); 78.1 (11.9) |
#' | Body-mass index | 29.9 (5.8) |
#' | Antihypertensive drugs | 1.8 (1.0) |
#' | Statin; kidney disease; cardiovascular history | 43%; 28%; 20% |
#' | Ten-year risk of 15% or more | 61% |
#' | Median follow-up | 3.26 years |
#' | Primary events, intensive; standard | 243; 319 |
#'
#' Events follow a proportional-hazards model in which the hazard ratio of treatment is 0.75 for
#' everyone, so no subgroup differs from another on that scale. Its estimate varies between draws
#' as it would between trials. Everything else is invented to be plausible: the other columns,
#' the correlations, the sizes of the sites and which values are missing. `RISK10YRS` rises with
#' the usual risk factors but is not the Framingham equation.
#'
#' @param seed A whole number, which leaves R's generator untouched, or `NULL` to draw from that
#'   generator, so that [set.seed()] works.
#' @return A data frame with 9,361 rows and the columns that [read_sprint()] describes. It is marked
#'   as synthetic by its class `adasplit_synthetic`, by a column `SYNTHETIC` equal to 1 and by ids
#'   such as `"SYN00001"`. The column and the ids survive saving it to a file.
#' @references SPRINT Research Group (2015). *New England Journal of Medicine* 373, 2103.
#' @seealso [write_sprint()]
#' @export
#' @examples
#' trial <- simulate_sprint(seed = 1)
#' trial[c("MASKID", "INTENSIVE", "AGE", "BMI", "RISK10YRS", "EVENT_PRIMARY", "T_PRIMARY")]
#' table(intensive = trial$INTENSIVE, event = trial$EVENT_PRIMARY)
simulate_sprint <- function(seed = NULL) {
  trial <- with_optional_seed(seed, draw_sprint())
  new_sprint(as.list(trial), synthetic = TRUE)
}

sprint_figures <- list(
  size = 9361, intensive = 4678, sites = 102, complete = 8746, events = 562, hazard_ratio = 0.75
)

draw_sprint <- function() {
  trial <- draw_sprint_arms()
  trial <- cbind(trial, draw_sprint_demographics(nrow(trial)))
  trial <- cbind(trial, draw_sprint_examination(trial))
  trial <- cbind(trial, draw_sprint_laboratory(trial))
  trial <- cbind(trial, draw_sprint_history(trial))
  trial$RISK10YRS <- draw_sprint_risk(trial)
  trial <- cbind(trial, draw_sprint_outcome(trial))
  add_sprint_flags(blank_sprint_values(trial))
}

# Each site is split in half; the sites of odd size make up the published totals.
draw_sprint_arms <- function() {
  weights <- stats::qgamma(stats::ppoints(sprint_figures$sites), shape = 4)
  sizes <- sample(diff(round(c(0, cumsum(weights)) / sum(weights) * sprint_figures$size)))
  treated <- sizes %/% 2
  rounded_up <- sample(which(sizes %% 2 == 1), sprint_figures$intensive - sum(treated))
  treated[rounded_up] <- treated[rounded_up] + 1
  enrolment <- sample.int(sprint_figures$size)
  data.frame(
    MASKID = synthetic_ids(sprint_figures$size),
    INTENSIVE = as.double(sequence(sizes) <= rep(treated, sizes))[enrolment],
    NEWSITEID = as.double(rep(seq_along(sizes), sizes))[enrolment]
  )
}

z_score <- function(values) (values - mean(values)) / stats::sd(values)

# A score of unit variance: `signal`, centred, plus as much normal noise as that takes.
draw_score <- function(signal) {
  signal - mean(signal) + stats::rnorm(length(signal), sd = sqrt(1 - stats::var(signal)))
}

draw_flag <- function(share, signal) as.double(draw_score(signal) > stats::qnorm(1 - share))

draw_lognormal <- function(mean, sd, signal) {
  log_variance <- log(1 + (sd / mean)^2)
  mean * exp(sqrt(log_variance) * draw_score(signal) - log_variance / 2)
}

draw_sprint_demographics <- function(size) {
  age <- pmin(round(50 + 44 * stats::rbeta(size, 1.72, 2.51)), 90)
  black <- draw_flag(0.30, -0.35 * z_score(age))
  not_black <- sample(c("WHITE", "HISPANIC", "OTHER"), size, TRUE, prob = c(0.82, 0.15, 0.03))
  smoking <- findInterval(draw_score(-0.2 * z_score(age)), stats::qnorm(c(0.44, 0.87))) + 1
  data.frame(
    AGE = age,
    FEMALE = draw_flag(0.356, 0.35 * black),
    RACE4 = ifelse(black == 1, "BLACK", not_black),
    RACE_BLACK = pmax(black, not_black == "HISPANIC" & stats::runif(size) < 0.1),
    SMOKE_3CAT = replace(smoking, stats::runif(size) < 0.003, 4)
  )
}

draw_sprint_examination <- function(trial) {
  age <- z_score(trial$AGE)
  systolic <- draw_lognormal(139.7, 15.6, 0.1 * age + 0.15 * trial$FEMALE)
  diastolic <- 78.1 + 11.9 * draw_score(0.45 * z_score(systolic) - 0.5 * age)
  body_mass <- draw_lognormal(29.9, 5.8, -0.3 * age)
  drugs <- draw_score(0.15 * z_score(body_mass) + 0.1 * age)
  data.frame(
    SBP = round(systolic),
    DBP = round(pmin(diastolic, systolic - 15)),
    BMI = round(body_mass, 2),
    N_AGENTS = as.double(findInterval(drugs, stats::qnorm(c(0.09, 0.40, 0.75, 0.96))))
  )
}

draw_sprint_laboratory <- function(trial) {
  age <- z_score(trial$AGE)
  body_mass <- z_score(trial$BMI)
  kidney <- draw_score(-0.35 * age + 0.15 * trial$RACE_BLACK)
  filtration <- stats::qgamma(stats::pnorm(kidney), shape = 13, scale = 5.6)
  hdl <- draw_lognormal(53, 14, 0.7 * trial$FEMALE - 0.25 * body_mass)
  # The MDRD equation, solved for creatinine.
  scale <- 175 * trial$AGE^-0.203 * 0.742^trial$FEMALE * 1.212^trial$RACE_BLACK
  data.frame(
    EGFR = round(filtration, 2),
    SCREAT = round((scale / filtration)^(1 / 1.154), 2),
    HDL = round(hdl),
    CHR = round(hdl + draw_lognormal(137, 38, 0.25 * trial$FEMALE - 0.15 * age)),
    TRR = round(draw_lognormal(125, 75, -0.4 * z_score(log(hdl)) + 0.1 * body_mass)),
    GLUR = round(draw_lognormal(99, 13, 0.2 * body_mass)),
    UMALCR = round(draw_lognormal(40, 100, -0.25 * kidney + 0.2 * z_score(trial$SBP)), 2)
  )
}

draw_sprint_history <- function(trial) {
  age <- z_score(trial$AGE)
  history <- draw_flag(0.20, 0.2 * age - 0.25 * trial$FEMALE)
  kind <- sample(c("clinical", "subclinical", "both"), nrow(trial), TRUE, c(0.75, 0.15, 0.1))
  data.frame(
    SUB_CLINICALCVD = history * (kind != "subclinical"),
    SUB_SUBCLINICALCVD = history * (kind != "clinical"),
    STATIN = draw_flag(0.43, 0.2 * age + 0.7 * history - 0.3 * z_score(trial$CHR)),
    ASPIRIN = draw_flag(0.50, 0.2 * age + 0.7 * history)
  )
}

draw_sprint_risk <- function(trial) {
  score <- draw_score(0.9 * z_score(
    3 * log(trial$AGE) + 2 * log(trial$SBP) + log(trial$CHR / trial$HDL) +
      0.6 * (trial$SMOKE_3CAT == 3) - 0.7 * trial$FEMALE
  ))
  # Centred so that 61% have a risk of 15% or more.
  round(100 * stats::plogis(stats::qlogis(0.15) + 0.65 * (score + stats::qnorm(0.61))), 2)
}

draw_sprint_outcome <- function(trial) {
  size <- nrow(trial)
  years_to_close <- 2.4 + 2.4 * stats::rbeta(size, 1.4, 1.96)
  years_followed <- pmin(years_to_close, stats::rexp(size, rate = 0.015))
  relative_hazard <- sprint_figures$hazard_ratio^trial$INTENSIVE * exp(
    0.5 * log(trial$RISK10YRS) + 0.02 * trial$AGE + 0.7 * trial$SUB_CLINICALCVD +
      0.15 * log(trial$UMALCR) - 0.005 * trial$EGFR
  )
  excess_events <- function(log_rate) {
    sum(stats::pexp(years_followed, exp(log_rate) * relative_hazard)) - sprint_figures$events
  }
  rate <- exp(stats::uniroot(excess_events, c(-15, 0))$root)
  years_to_event <- stats::rexp(size, rate * relative_hazard)
  data.frame(
    EVENT_PRIMARY = as.double(years_to_event <= years_followed),
    T_PRIMARY = ceiling(365.25 * pmin(years_to_event, years_followed))
  )
}

# Values go missing together, as they do when one sample or form is lost.
blank_sprint_values <- function(trial) {
  blood <- c("EGFR", "SCREAT", "CHR", "GLUR", "HDL", "TRR", "RISK10YRS")
  gaps <- list("UMALCR", "BMI", "STATIN", c("STATIN", "ASPIRIN"), blood)
  rows <- sample.int(nrow(trial), nrow(trial) - sprint_figures$complete)
  gap <- sample.int(length(gaps), length(rows), TRUE, prob = c(0.7, 0.12, 0.07, 0.04, 0.07))
  for (kind in seq_along(gaps)) {
    trial[rows[gap == kind], gaps[[kind]]] <- NA
  }
  trial
}

add_sprint_flags <- function(trial) {
  trial$INCLUSIONFRS <- as.double(trial$RISK10YRS >= 15)
  trial$NOAGENTS <- as.double(trial$N_AGENTS == 0)
  trial$SUB_CKD <- as.double(trial$EGFR < 60)
  trial$SUB_CVD <- pmax(trial$SUB_CLINICALCVD, trial$SUB_SUBCLINICALCVD)
  trial$SUB_SENIOR <- as.double(trial$AGE >= 75)
  trial$SBPTERTILE <- 1 + (trial$SBP > 132) + (trial$SBP >= 145)
  trial
}
