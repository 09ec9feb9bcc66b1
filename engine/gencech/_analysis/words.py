"""Results in plain words, the same in the window and on the command line."""

from collections.abc import Sequence
from decimal import Decimal

BETTI_NAMES = {
    2: ["Groups (β₀)", "Holes (β₁)"],
    3: ["Groups (β₀)", "Tunnels (β₁)", "Voids (β₂)"],
}
HOLE_NOUN = {2: "hole", 3: "void"}
_SIMPLEX_NAMES = ["Vertices", "Edges", "Triangles", "Tetrahedra"]


def plural(count: int, noun: str) -> str:
    nouns = noun.replace("simplex", "simplices") if "simplex" in noun else f"{noun}s"
    nouns = "witnesses" if noun == "witness" else nouns
    return f"{count:,} {noun if count == 1 else nouns}"


def headline(betti: Sequence[int]) -> str:
    """Such as "3 holes, 2 separate groups"."""
    if not betti[0]:
        return "Nothing is covered"
    nouns = ["hole"] if len(betti) == 2 else ["void", "tunnel"]
    found = zip(betti[:0:-1], nouns, strict=True)
    parts = [plural(count, noun) if count else f"no {noun}s" for count, noun in found]
    parts.append("all connected" if betti[0] == 1 else f"{betti[0]:,} separate groups")
    return ", ".join(parts).capitalize()


def count(value: int) -> str:
    return f"{value:,}" if value < 10**9 else f"{Decimal(value):.2e}".replace("e+", "e")


def amount(value: float, units: str, dimension: int) -> str:
    """An area or a volume with its unit."""
    number = f"{value:,.0f}" if 1e4 <= value < 1e12 else f"{value:.4g}"
    return f"{number} {units or 'units'}{'²' if dimension == 2 else '³'}"


def listing(names: Sequence[object], most: int = 8) -> str:
    shown = ", ".join(map(str, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def comparison(
    dimension: int,
    betti: Sequence[Sequence[int] | None],
    counts: Sequence[Sequence[int] | None],
    unknown: str,
) -> list[list[str]]:
    """Rows of a name, the Čech value and the Rips value. `betti` and `counts` are pairs."""
    rows = [
        [name, *(unknown if numbers is None else count(numbers[k]) for numbers in betti)]
        for k, name in enumerate(BETTI_NAMES[dimension])
    ]
    for k, name in enumerate([*_SIMPLEX_NAMES[: dimension + 1], "Higher simplices"]):
        span = slice(k, k + 1 if k <= dimension else None)
        rows.append([name, *(unknown if c is None else count(sum(c[span])) for c in counts)])
    return rows
