"""Listing, editing and counting Čech and Rips complexes."""
