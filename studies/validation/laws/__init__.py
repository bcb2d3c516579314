"""Laws of physics that every product must keep, whatever its parts and abilities."""
