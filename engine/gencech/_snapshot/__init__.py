"""What an analysis found, as plain values. It loads no Numba."""

from gencech._snapshot.charts import Barcode, FoundBars, Series
from gencech._snapshot.explanation import Explanation, Step
from gencech._snapshot.regions import Covered, Gaps, Holes, Outlines, Tunnels, Uncovered
from gencech._snapshot.snapshot import Comparison, Plane, Report, Section, Simplices, Snapshot
from gencech._snapshot.snapshot import Totals
from gencech._snapshot.weak_spots import Failures, WeakSpots
from gencech._snapshot.service import Service
from gencech._snapshot.replay import Replay, ReplayedLevel, Stop
