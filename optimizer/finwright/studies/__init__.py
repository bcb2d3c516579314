"""The jobs that solve many designs: design, optimize, sweep and batch."""
