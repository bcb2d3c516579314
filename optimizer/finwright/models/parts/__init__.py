"""Parts that several kinds of model share."""
