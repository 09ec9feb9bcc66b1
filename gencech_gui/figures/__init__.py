"""Vector figures: a list of shapes, and a writer for each format."""
