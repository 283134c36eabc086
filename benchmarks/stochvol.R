# Rscript stochvol.R returns.csv draws.csv svsample|svlsample
# Prints the processor seconds of stochvol's default run, and writes its draws.
library(stochvol)
arguments <- commandArgs(trailingOnly = TRUE)
returns <- scan(arguments[1], quiet = TRUE)
set.seed(1)
time <- system.time(fit <- get(arguments[3])(returns - mean(returns), keeptime = "last", quiet = TRUE))
draws <- as.matrix(para(fit))
write.csv(draws[, apply(draws, 2, function(column) isTRUE(sd(column) > 0))], arguments[2], row.names = FALSE)
cat(time[["user.self"]] + time[["sys.self"]])
