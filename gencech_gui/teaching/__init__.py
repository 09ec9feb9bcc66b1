"""Comparing, explaining, growing, and lessons."""
