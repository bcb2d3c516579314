"""What every kind of model is built from: sections, terms and the solver."""
