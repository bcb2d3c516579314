"""`design --box`: the simplest box that holds in a given space."""
