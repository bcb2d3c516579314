"""The plate-fin heat sink. Enclosures and networks use its keys and terms too."""
