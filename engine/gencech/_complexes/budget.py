"""How much memory a listed complex may take."""

from gencech._base import ComplexTooLarge
from gencech._runtime import helper

MEMORY_LIMIT = 2 << 30


@helper
def simplex_bytes(size: int) -> int:
    """Return the memory of one simplex with `size` balls, with its witness."""
    return 4 * size + 28


@helper
def interval_bytes(fixed: int, free: int, max_size: int, limit: float) -> float:
    """Return the memory of all simplices made of `fixed` balls and any of `free` more.

    Stops adding once it passes `limit`.
    """
    total, ways = 0.0, 1.0
    for added in range(min(free, max_size - fixed) + 1):
        total += ways * simplex_bytes(fixed + added)
        if total > limit:
            break
        ways *= (free - added) / (added + 1)
    return total


def too_large(limit: int) -> ComplexTooLarge:
    return ComplexTooLarge(
        f"This complex has too many simplices to list in {limit / 2**30:.2g} GiB. Pass a lower "
        "max_dim (betti() stays exact), or count the simplices with gencech.simplex_counts()."
    )
