"""Reference solvers, their results, and the comparison of finwright with them."""
