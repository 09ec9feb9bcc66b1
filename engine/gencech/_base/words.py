"""Results in plain words, the same in the window and on the command line."""

import math
from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, Context, Decimal
from typing import Any

from gencech._text import harmless

BETTI_NAMES = {
    2: ["Groups (β₀)", "Holes (β₁)"],
    3: ["Groups (β₀)", "Tunnels (β₁)", "Voids (β₂)"],
}
_TORUS_BETTI_NAMES = {
    2: ["Groups (β₀)", "Loops (β₁)", "Surfaces (β₂)"],
    3: ["Groups (β₀)", "Loops (β₁)", "Surfaces (β₂)", "Solids (β₃)"],
}
BOUNDARY_KEY = {2: "perimeter", 3: "surface_area"}
HOLE_NOUN = {2: "hole", 3: "void"}
SIZE_NOUN = {2: "area", 3: "volume"}
_PLURALS = {"simplex": "simplices", "witness": "witnesses", "tetrahedron": "tetrahedra"}
_SMALLER_UNITS = {"km": ("m", 1000), "m": ("cm", 100), "cm": ("mm", 10), "ft": ("in", 12)}
_SLIVER = 1e-4  # Of the field.
_SIMPLEX_NAMES = ["Vertices", "Edges", "Triangles", "Tetrahedra"]


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else _PLURALS.get(noun, f'{noun}s')}"


def capitalised(text: str) -> str:
    """Raise the first letter. Unlike `str.capitalize`, it leaves names and units as they are."""
    return text[:1].upper() + text[1:]


def simplex_name(size: int) -> str:
    return {2: "Edge", 3: "Triangle", 4: "Tetrahedron"}.get(size, f"{size - 1}-simplex")


def holes_in(betti: Sequence[int]) -> str:
    """Return a text such as "2 voids, no tunnels"."""
    nouns = ["hole"] if len(betti) == 2 else ["void", "tunnel"]
    found = zip(betti[:0:-1], nouns, strict=True)
    return ", ".join(plural(count, noun) if count else f"no {noun}s" for count, noun in found)


def betti_in_words(betti: Sequence[int]) -> str:
    return ", ".join(f"β{mark} = {number:,}" for mark, number in zip("₀₁₂₃", betti, strict=False))


def torus_headline(betti: Sequence[int], directions: Sequence[int]) -> str:
    """Return a text such as "No holes, 1 channel in 2 directions", from each uncovered piece."""
    if not betti[0] or not directions:
        return "Everything is covered" if betti[0] else "Nothing is covered"
    noun, channels = HOLE_NOUN[len(betti) - 1], [count for count in directions if count]
    closed = len(directions) - len(channels)
    said = plural(closed, noun) if closed else f"No {noun}s"
    if not channels:
        return f"{said}, no channels"
    most = "up to " * (min(channels) < max(channels)) + plural(max(channels), "direction")
    return f"{said}, {plural(len(channels), 'channel')} in {most}"


def pores_in_words(pores: Mapping[str, Any], units: str, dimension: int) -> str:
    said = f"Void fraction {pores['void_fraction']:.4f}."
    if pores["largest_included"] is None:
        return said
    fits, passes = (length(pores[f"largest_{x}"], units, 5) for x in ("included", "free"))
    probe = "disk" if dimension == 2 else "ball"
    travel = f"one of {passes} can travel" if pores["largest_free"] else "none can travel"
    return f"{said} A {probe} of {fits} across fits, and {travel}."


def headline(
    betti: Sequence[int], pieces: str = "separate groups", linked_groups: int | None = None
) -> str:
    """Return a text such as "3 holes, 2 separate groups".

    Where there is a link range, being connected means being linked, so give `linked_groups`.
    """
    if not betti[0]:
        return "Nothing is covered"
    if linked_groups is None:
        groups = "all connected" if betti[0] == 1 else f"{betti[0]:,} {pieces}"
    elif linked_groups == 1:
        groups = "all connected"
    else:
        groups = f"the network cut into {linked_groups:,} groups"
    return f"{holes_in(betti)}, {groups}".capitalize()


def nerve_failure(betti: Sequence[int], nerve_betti: Sequence[int] | None) -> str:
    """Say so if the regions and their nerve have different holes."""
    if nerve_betti is None or nerve_betti[1] == betti[1]:
        return ""
    return (
        f"The regions leave {holes_in(betti)}, but their nerve has {holes_in(nerve_betti)}: "
        "they are not convex, so the nerve theorem fails."
    )


def among_walls(betti: Sequence[int], nerve_betti: Sequence[int] | None) -> str:
    """Say what the figures mean where regions are not convex."""
    return f"{nerve_failure(betti, nerve_betti)} Rips is that of the bare disks.".strip()


def closed_off(areas: Sequence[float], units: str) -> str:
    total = amount(sum(areas), units, 2)
    return f"Walls close off {plural(len(areas), 'small space')}, {total} in all"


def count(value: int) -> str:
    return f"{value:,}" if value < 10**9 else f"{Decimal(value):.2e}".replace("e+", "e")


def amount(value: float, units: str, dimension: int) -> str:
    """Return an area or a volume with its unit."""
    number = f"{value:,.0f}" if 1e4 <= value < 1e12 else f"{value:.4g}"
    return f"{number} {harmless(units) or 'units'}{'²' if dimension == 2 else '³'}"


def handy_amount(value: float, units: str, dimension: int) -> str:
    """As `amount`, but a small area gets a smaller unit."""
    if dimension == 2 and 0 < value < 0.01 and units in _SMALLER_UNITS:
        smaller, factor = _SMALLER_UNITS[units]
        return handy_amount(value * factor**2, smaller, 2)
    if dimension == 2 and 0 < value < 0.01 and units in ("mm", "in"):
        return f"under 0.01 {units}²"
    return amount(value, units, dimension)


def count_above_slivers(sizes: Sequence[float], field_size: float) -> int:
    """Return how many gaps, largest first, are worth a line each. A lone sliver is."""
    count = sum(size >= _SLIVER * field_size for size in sizes)
    return count if len(sizes) - count > 1 else len(sizes)


def slivers(sizes: Sequence[float], units: str, dimension: int) -> str:
    return f"{plural(len(sizes), 'sliver')}, {handy_amount(sum(sizes), units, dimension)} in all"


def length(value: float, units: str, digits: int = 6) -> str:
    return f"{float(f'{value:.{digits}g}'):.12g} {harmless(units)}".strip()


def price(value: float, currency: str) -> str:
    """Write a cost. A sign such as € goes before it, and a name such as CHF after."""
    number, currency = money(value), harmless(currency).strip()[:12]
    return (
        f"{currency}{number}"
        if len(currency) == 1 and not currency.isalpha()
        else f"{number} {currency}".strip()
    )


def loss(decibels: float) -> str:
    return f"{decibels:.3g} dB" if math.isfinite(decibels) else "blocks all"


def money(value: float) -> str:
    """Write a cost or a weight, which has no unit of its own."""
    return f"{value:,.2f}".removesuffix(".00") if value >= 1 or not value else f"{value:.4g}"


def place(point: Sequence[float], size: float) -> str:
    """Return coordinates to about a hundredth of `size`."""
    places = 2 - math.floor(math.log10(size))
    return f"({', '.join(f'{round(x, places) + 0.0:.15g}' for x in point)})"


def percent(fraction: float) -> str:
    """Write a fraction so that only everything is 100%, and only nothing 0%."""
    if fraction in (0, 1):
        return f"{fraction:.0%}"
    if not 1e-4 <= fraction <= 1 - 1e-4:
        return "<0.01%" if fraction < 0.5 else ">99.99%"
    return f"{fraction:.1%}" if 0.01 < fraction < 0.99 else f"{fraction:.2%}"


def times(k: int) -> str:
    return {1: "once", 2: "twice"}.get(k, f"{k} times")


def factor(scale: float) -> str:
    """Write a scale, rounded up so that it is still enough."""
    return f"{float(Context(prec=4, rounding=ROUND_CEILING).create_decimal(repr(scale))):g}"


def field_headline(fraction: float, gaps: int, k: int) -> str:
    """Return a text such as "93.4% covered twice, 5 gaps"."""
    share = percent(min(fraction, 1 - 1e-9) if gaps else fraction)
    often = f" {times(k)}" if k > 1 else ""
    return f"{share} covered{often}, {plural(gaps, 'gap') if gaps else 'no gaps'}"


def demand(covered: float, total: float, missed: int, k: int) -> str:
    """Return a text such as "72.3% of the demand covered, 12 points missed"."""
    often, share = f" {times(k)}" if k > 1 else "", percent(covered / total if total else 1)
    points = plural(missed, "point") if missed else "none"
    return f"{share} of the demand covered{often}, {points} missed"


def network(groups: int) -> str:
    return f"The network is cut into {groups:,} groups" if groups > 1 else "The network is whole"


def listing(names: Sequence[object], most: int = 8) -> str:
    shown = ", ".join(map(str, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def comparison(
    dimension: int,
    betti: Sequence[Sequence[int] | None],
    counts: Sequence[Sequence[int] | None],
    unknown: str,
    is_periodic: bool = False,
) -> list[list[str]]:
    """Return rows of a name, the Čech value and the Rips value. `betti` and `counts` are pairs."""
    rows = [
        [name, *(unknown if numbers is None else count(numbers[k]) for numbers in betti)]
        for k, name in enumerate((_TORUS_BETTI_NAMES if is_periodic else BETTI_NAMES)[dimension])
    ]
    for k, name in enumerate([*_SIMPLEX_NAMES[: dimension + 1], "Higher simplices"]):
        span = slice(k, k + 1 if k <= dimension else None)
        rows.append([name, *(unknown if c is None else count(sum(c[span])) for c in counts)])
    return rows


def for_mathematicians(
    rows: list[list[str]], dimension: int, rips_voids: int | None
) -> list[list[str]]:
    """Reword a `comparison`. In the plane, add the voids of Rips if it has any."""
    rows = [["Components (β₀)", *rows[0][1:]], *rows[1:]]
    if dimension == 2 and rips_voids:
        rows.insert(2, [BETTI_NAMES[3][2], "0", count(rips_voids)])
    return rows
