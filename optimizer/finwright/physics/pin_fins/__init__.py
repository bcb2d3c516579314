"""Arrays of pins on a base."""
