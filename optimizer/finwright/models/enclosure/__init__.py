"""The enclosure: a box of six walls, with a board, contents, vents and fins if it has them."""
