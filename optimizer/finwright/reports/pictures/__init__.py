"""Matplotlib figures of designs, searches and tables. Importing any of them loads Matplotlib."""
