"""Exact, incremental Čech complexes of balls with different radii."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily as _offer_lazily

if TYPE_CHECKING:
    from gencech._api import CechComplex, FieldCoverage, LiveComplex, RipsComplex, Scene
    from gencech._api import WitnessKind, analyze, cech_complex, field_coverage, generate_layout
    from gencech._api import load, persistence, plan, plan_fill, plan_sleep, rips_complex
    from gencech._api import AlphaComplex, Barcode, alpha_complex, barcode, plot, simplex_counts
    from gencech._api import Evasion, evasion, signal
    from gencech._base import ComplexTooLarge
else:
    __getattr__ = _offer_lazily(__name__)

__version__ = "0.1.0"
__all__ = [
    "AlphaComplex",
    "Barcode",
    "CechComplex",
    "ComplexTooLarge",
    "Evasion",
    "FieldCoverage",
    "LiveComplex",
    "RipsComplex",
    "Scene",
    "WitnessKind",
    "alpha_complex",
    "analyze",
    "barcode",
    "cech_complex",
    "evasion",
    "field_coverage",
    "generate_layout",
    "load",
    "persistence",
    "plan",
    "plan_fill",
    "plan_sleep",
    "plot",
    "rips_complex",
    "signal",
    "simplex_counts",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


del TYPE_CHECKING
