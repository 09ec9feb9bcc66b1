"""Scene in, snapshot out. Start at `session`, which has the table of analyses."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech._analysis.barcode import barcode_of, bars_of
    from gencech._analysis.comparison import alpha_levels, holes_under_rips
    from gencech._analysis.explanation import explain
    from gencech._analysis.heat import levels_at
    from gencech._analysis.intruders import hiding_area_of, intrusion_of
    from gencech._analysis.plans import Outcome, cost_curve, generated, propose, worth_showing
    from gencech._analysis.quantities import measure_quantities
    from gencech._analysis.replay import replay_of
    from gencech._analysis.report import report_of, report_with_simplices
    from gencech._analysis.report_text import report_as_text
    from gencech._analysis.series import with_every_change
    from gencech._analysis.session import ANALYSES, Analysis, Session
    from gencech._planning import BARRIER, DEMAND, FIELD, FILL, NewSensor, Question
else:
    __getattr__ = offer_lazily(__name__)
