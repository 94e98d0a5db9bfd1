# Times one fit, from a data frame in memory to the fitted model, and prints it as JSON.
# Usage: Rscript glm.R FILE FORMULA poisson|nb2
arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[1])
formula <- as.formula(arguments[2])
invisible(loadNamespace("MASS"))
seconds <- system.time(
  fit <- if (arguments[3] == "nb2") MASS::glm.nb(formula, data = data) else glm(formula, poisson, data)
)
cat(sprintf(
  '{"milliseconds": %f, "cpuMilliseconds": %f, "logLikelihood": %.6f, "firstMeans": [%s]}',
  1000 * seconds[["elapsed"]], 1000 * (seconds[["user.self"]] + seconds[["sys.self"]]),
  logLik(fit), paste(sprintf("%.12g", head(fitted(fit), 1000)), collapse = ",")
))
