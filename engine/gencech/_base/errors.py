"""The errors that reach users."""


class ComplexTooLarge(Exception):
    """A complex has too many simplices to list. The message says what to do instead."""

    __module__ = "gencech"


class SceneError(ValueError):
    """A file or value cannot be used. The message names the cause and the place."""
