"""Write a barcode as a table or as JSON."""

import json
import math
from collections.abc import Sequence
from typing import Any

from gencech._base import Floats


def bars_as_csv(intervals: Sequence[Floats]) -> str:
    rows = (f"{k},{b!r},{d!r}\n" for k, bars in enumerate(intervals) for b, d in bars.tolist())
    return "dimension,birth,death\n" + "".join(rows)


def bars_as_json(intervals: Sequence[Floats], **settings: Any) -> str:
    """JSON has no infinity, so the death of a bar that never ends is null."""
    diagrams = [[[b, d if d < math.inf else None] for b, d in bars.tolist()] for bars in intervals]
    return json.dumps(settings | {"diagrams": diagrams}) + "\n"
