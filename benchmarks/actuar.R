# Prints actuar's best times, in milliseconds, for the two tasks in continuous.py.
suppressMessages(library(actuar))

lomax <- function() {
  # The ladder heights of Lomax(3, scale 2) claims are Lomax(2, scale 2).
  heights <- discretize(ppareto(x, 2, 2), from = 0, to = 200.1, step = 0.1, method = "lower")
  maximum <- suppressWarnings(aggregateDist(
    "recursive", model.freq = "geometric", model.sev = heights,
    prob = 1 - 1 / 1.2, x.scale = 0.1, maxit = 2001
  ))
  1 - maximum(0:200)
}

erlang <- function() {
  ruin(claims = "Erlang", par.claims = list(shape = 2, rate = 2),
       wait = "exponential", par.wait = list(rate = 1), premium.rate = 1.2)(0:50)
}

best <- function(work, number) {
  1000 * min(replicate(7, system.time(for (i in seq_len(number)) work())[["elapsed"]])) / number
}

cat(best(lomax, 20), best(erlang, 1000), "\n")
