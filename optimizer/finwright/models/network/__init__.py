"""Networks: nodes joined by paths of any kind."""
