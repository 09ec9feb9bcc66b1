"""Show any text safely. The command line needs this before it has loaded NumPy."""

import re

from gencech._lazy import unidecode

# Control characters but for the line feed, and those that set the direction of what follows them.
_UNRULY = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def harmless(text: str) -> str:
    """Return users' text with nothing that could steer a terminal, or reorder the words nearby."""
    return _UNRULY.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    """Handle a codec's error, so that a console with no "Č" or "β" gets "C" and "b"."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end].encode(errors="backslashreplace").decode()
    return unidecode.unidecode(lacking, errors="replace"), error.end
