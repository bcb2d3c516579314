"""Passive cooling for electronics: heat sinks, stacks of boards and enclosures."""
