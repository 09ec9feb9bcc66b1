"""Čech against Rips: growth, persistence, and the reasons behind a simplex."""
