"""What to change so that a product holds, and what its answer rests on."""
