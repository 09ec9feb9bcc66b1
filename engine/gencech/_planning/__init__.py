"""Changes to a layout: fill its gaps, let spares sleep, shrink it, or generate a new one."""

from gencech._planning import layouts
from gencech._planning.fill import fewest_possible, find_fill
from gencech._planning.measuring import gaps_of
from gencech._planning.question import ANYWHERE, SITES, WALLS, Model, Question, usual_models
from gencech._planning.shrink import shrunk_radii
from gencech._planning.siting import Answer, Siting
from gencech._planning.sleep import DEFAULT_SECONDS, SleepPlan, find_sleep, sleep_in
