"""What an analysis found, as plain values. It loads no Numba."""

from gencech._snapshot.charts import Barcode, FoundBars, Series
from gencech._snapshot.explanation import Explanation, Step
from gencech._snapshot.covered import Covered
from gencech._snapshot.purposes import PurposeCoverage, Purposes
from gencech._snapshot.uncovered import Gaps, Holes, Outlines, Tunnels, Uncovered
from gencech._snapshot.snapshot import Comparison, Plane, Section, Simplices, Snapshot
from gencech._snapshot.snapshot import Exposure, Totals
from gencech._snapshot.weak_spots import Failures, LostOutlines, WeakSpots
from gencech._snapshot.service import Service
from gencech._snapshot.replay import Replay, ReplayedLevel, Stop
from gencech._snapshot.intrusion import Hiding, HidingArea, Intrusion, Pursued
from gencech._snapshot.heat import Grid, Heat, band_floors
