"""What a user describes, and its heat balance."""
