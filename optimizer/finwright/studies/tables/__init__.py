"""Tables of designs and of their results."""
