"""Heat sinks: one interface, and a module for each shape."""
