"""The code that several subjects use."""
