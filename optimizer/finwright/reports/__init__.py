"""Tables, plots, pages, workbooks and drawings."""
