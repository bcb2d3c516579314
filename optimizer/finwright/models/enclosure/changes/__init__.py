"""The changes that an engineer would consider for a box."""
