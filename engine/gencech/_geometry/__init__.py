"""Exact predicates and neighbour search on balls."""
