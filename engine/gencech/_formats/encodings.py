"""Turn a file's bytes into text."""

import codecs
import re
from typing import NamedTuple

from gencech._base import SceneError
from gencech._lazy import charset_normalizer

# In order of preference. With more to choose from, the labels of small tables come out garbled.
_USUAL = ["utf_8", "utf_32", "utf_16", "cp1252", "utf_16_le", "utf_16_be"]
_NUMBER_IN_TEXT = re.compile("[0-9０-９]")


class Decoded(NamedTuple):
    text: str
    note: str  # Names the encoding, unless that is Unicode.


def checked_encoding(name: str) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise SceneError(f"{name!r:.40} is not a known encoding, such as cp1251") from None
    return name


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    # Tables are not prose, so the library's measure of how odd a text looks must not reject any.
    matches = charset_normalizer.from_bytes(
        data,
        cp_isolation=[_library_name(encoding)] if encoding else _USUAL,
        threshold=1e9,
        preemptive_behaviour=False,
    )
    for match in sorted(matches, key=lambda each: encoding or _USUAL.index(each.encoding)):
        text = str(match).removeprefix("\ufeff").rstrip("\x1a")
        # Nearly any bytes pass as UTF-16 with no byte order mark, but then they hold no digit.
        if "\0" not in text and (not match.encoding.endswith("e") or _NUMBER_IN_TEXT.search(text)):
            if match.encoding.startswith("utf") or text.isascii():
                return Decoded(text, "")
            advice = "" if encoding else "; --encoding names another"
            return Decoded(text, f"The text was read as {encoding or 'Windows-1252'}{advice}.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SceneError("this is an old Office file; save it as .xlsx or CSV")
    if encoding:
        raise SceneError(f"the text is not in {encoding}; name another with --encoding")
    raise SceneError(
        "not Unicode or Windows-1252 text, nor another kind of file that GenCech opens; "
        "if it is text, name its encoding with --encoding"
    )


def _library_name(encoding: str) -> str:
    """Return Python's own name for an encoding, as charset-normalizer spells it."""
    return codecs.lookup(checked_encoding(encoding)).name.replace("-", "_").removesuffix("_sig")
