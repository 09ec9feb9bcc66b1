"""The 2D canvas."""
