"""Coverage of a field, and plans that improve it."""
