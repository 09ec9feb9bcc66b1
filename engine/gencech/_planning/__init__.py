"""Changes to a layout: fill its gaps, let spare sensors sleep, or generate a new one."""

from gencech._planning import layouts
from gencech._planning.fill import find_fill
from gencech._planning.sleep import DEFAULT_SECONDS, SleepPlan, find_sleep
