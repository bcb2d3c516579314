"""`batch`: a job for each row of a table."""
