"""The `gencech` command."""
