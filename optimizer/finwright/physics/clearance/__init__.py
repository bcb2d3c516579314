"""A sink near large surfaces that take no heat away."""
