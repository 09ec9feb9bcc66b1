"""Homology of complexes."""
