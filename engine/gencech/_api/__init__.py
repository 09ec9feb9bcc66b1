"""The functions and classes that `gencech` exports."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech._api.complexes import CechComplex, WitnessKind
    from gencech._api.complexes import cech_complex, simplex_counts
    from gencech._api.rips import RipsComplex, rips_complex
    from gencech._api.alpha import AlphaComplex, alpha_complex
    from gencech._api.plotting import plot
    from gencech._api.live import LiveComplex
    from gencech._api.barcodes import Barcode, barcode, persistence
    from gencech._api.fields import FieldCoverage, field_coverage
    from gencech._api.intruders import Evasion, evasion
    from gencech._api.levels import signal
    from gencech._api.layouts import generate_layout
    from gencech._api.plans import plan, plan_fill, plan_sleep
    from gencech._api.scene import Scene, analyze, load
else:
    __getattr__ = offer_lazily(__name__)
