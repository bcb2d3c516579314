"""From readings back to the values of a model."""
