"""Air that a fan drives."""
