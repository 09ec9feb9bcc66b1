"""Čech and Rips complexes. Start at `paper`, which has the published algorithms by name.

`build` lists the same complex quickly, `editable` keeps it in step with edits, and `counting`
counts it without listing.
"""

from gencech._complexes.bases import estimate_work
from gencech._complexes.budget import simplex_bytes
from gencech._complexes.build import list_complex, list_if_small, list_rows
from gencech._complexes.counting import SimplexCounts, count_simplices
from gencech._complexes.editable import EditableComplex, compare
from gencech._complexes.expansion import Links, extend, extended_rows, seek
from gencech._complexes.lookup import listed_in
from gencech._complexes.maximal import find_maximal
from gencech._complexes.paper import Source, Trial, verify
from gencech._complexes.rips_counting import rips_counts
from gencech._complexes.rows import RowWriter
from gencech._complexes.witness import witness_tolerance
from gencech._complexes.budget import MEMORY_LIMIT
