"""Bytes to checked values: decoding, units, keys, files and input errors."""
