"""Changes to a layout: fill its gaps, let spares sleep, shrink it, or generate a new one."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech._planning.barrier import best_barrier
    from gencech._planning.question import BARRIER
    from gencech._planning.filling import best_fill, fills_by_budget
    from gencech._planning.layouts import LAYOUT_KINDS, generate
    from gencech._planning.question import ANYWHERE, DEFAULT_SECONDS, DEMAND, FIELD, FILL, GOALS
    from gencech._planning.question import MOUNTS, SHRINK, SITES, SLEEP, WALLS, NewSensor, Question
    from gencech._planning.shrink import shrunk_radii
    from gencech._planning.siting import Answer
    from gencech._planning.sleep import SleepPlan, find_sleep
else:
    __getattr__ = offer_lazily(__name__)
