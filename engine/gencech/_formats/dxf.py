"""CAD drawings: open a DXF file, and find what a CAD program would show of it."""

import logging
import re
import struct
from io import BytesIO
from typing import Any

from gencech._base import Progress, SceneError, no_progress
from gencech._formats.dxf_layers import Drawing, check_size, drawing_of
from gencech._lazy import dxf_audit, dxf_document, dxf_loader, dxf_recover, ezdxf

# The unit for each code of the header's $INSUNITS, from 1 on.
_UNITS = (
    *("in", "ft", "mi", "mm", "cm", "m", "km", "µin", "mil", "yd", "Å", "nm", "µm"),
    *("dm", "dam", "hm", "Gm", "au", "ly", "pc", "ftUS", "inUS", "ydUS", "miUS"),
)
# ezdxf lets all of these out of a damaged file.
_DAMAGE = ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError

# Sound files have these faults too, and they change no line.
_HARMLESS = re.compile("^INVALID_OWNER|DICT|STYLE|LINETYPE|GROUP|COLOR|WEIGHT$|REACTOR|UNSUPPORTED")


def is_dxf(data: bytes, suffix: str) -> bool:
    return suffix in (".dxf", ".dwg")


def read_dxf(data: bytes, progress: Progress = no_progress) -> Drawing:
    if data.startswith(b"AC10"):
        raise SceneError("this is a DWG drawing; save it as DXF")
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    try:
        document, repairs = _opened(data)
        drawing = _first_with_lines(document, progress, is_damaged=repairs > 0)
        code = document.units
    except SceneError:
        raise
    except (ezdxf.DXFError, StopIteration, struct.error, *_DAMAGE) as error:
        cause = ("" if isinstance(error, struct.error) else str(error)) or "it ends too early"
        raise SceneError(f"not a readable DXF drawing ({cause:.100})") from None
    drawing.repairs = repairs
    drawing.units = dict(enumerate(_UNITS, 1)).get(code, "")
    return drawing


def _opened(data: bytes) -> tuple[Any, int]:
    """Return the document, and how many faults were found in it."""
    if data.startswith(b"AutoCAD Binary DXF"):
        document = dxf_document.Drawing.load(dxf_loader.binary_tags_loader(data))
        auditor = document.audit()
    else:
        # ezdxf would not know a keyword that has spaces after it.
        lines = b"\n".join(map(bytes.rstrip, data.splitlines()))
        document, auditor = dxf_recover.read(BytesIO(lines))
    faults = (dxf_audit.AuditError(each.code).name for each in (*auditor.errors, *auditor.fixes))
    is_cut_short = b"EOF" not in data.rstrip(b"\0\x1a \r\n")[-8:]
    return document, is_cut_short + sum(not _HARMLESS.search(name) for name in faults)


def _first_with_lines(document: Any, progress: Progress, *, is_damaged: bool) -> Drawing:
    """Read the model space or, if that has no lines, the fullest sheet."""
    layouts = sorted(document.layouts, key=lambda each: (not each.is_modelspace, -len(each)))
    missing: list[str] = []
    for layout in layouts:
        check_size(layout)
        drawing = drawing_of(layout, progress)
        missing += drawing.missing
        if drawing.lines:
            drawing.sheet = "" if layout.is_modelspace else layout.name
            drawing.missing = list(dict.fromkeys(missing))
            return drawing
    elsewhere = f"; it refers to {', '.join(missing):.200}, which is not in it" if missing else ""
    damage = ", which is damaged or cut short" if is_damaged else ""
    raise SceneError(f"no lines can be read in this drawing{damage}{elsewhere}")
