"""Exact, incremental Čech complexes of balls with different radii."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from gencech._errors import ComplexTooLarge

if TYPE_CHECKING:
    from gencech._api import (
        CechComplex,
        LiveComplex,
        RipsComplex,
        WitnessKind,
        cech_complex,
        persistence,
        rips_complex,
        simplex_counts,
    )
    from gencech._planning_api import (
        FieldCoverage,
        field_coverage,
        generate_layout,
        plan_fill,
        plan_sleep,
    )

__version__ = "0.1.0"
__all__ = [
    "CechComplex",
    "ComplexTooLarge",
    "FieldCoverage",
    "LiveComplex",
    "RipsComplex",
    "WitnessKind",
    "cech_complex",
    "field_coverage",
    "generate_layout",
    "persistence",
    "plan_fill",
    "plan_sleep",
    "rips_complex",
    "simplex_counts",
]

if not TYPE_CHECKING:
    # Numba is slow to load, so commands and the window start without it.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'gencech' has no attribute {name!r}")
        module = _import_module("gencech._api")
        if not hasattr(module, name):
            module = _import_module("gencech._planning_api")
        globals()[name] = getattr(module, name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


del TYPE_CHECKING
