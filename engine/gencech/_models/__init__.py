"""The coverage models. Start at `model`, which lists what every one of them answers."""

from gencech._models.balls import BallModel
from gencech._models.complexes import BallComplex, Complex, TorusComplex
from gencech._models.quotient import Quotient
from gencech._models.indexing import affordable, enabled_balls, index_scene
from gencech._models.model import FieldGaps, Model
from gencech._models.outlines import holes_of
from gencech._models.simplifying import simplified
from gencech._models.table import bare_model_of, has_zones, model_of
from gencech._visibility import Signal, raise_signal
