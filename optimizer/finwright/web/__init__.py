"""The local page of `finwright serve`."""
