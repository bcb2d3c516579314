"""Published relations."""
