"""CSV and xlsx files, read into columns of values."""
