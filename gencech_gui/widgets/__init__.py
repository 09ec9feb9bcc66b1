"""Panels and dialogs that know no feature."""

from gencech_gui.widgets import dialogs
from gencech_gui.widgets.ball_table import BallTable
from gencech_gui.widgets.chart_view import ChartView
from gencech_gui.widgets.controls import NumberField, OneLine, Throttle, headline_label, plain_label
from gencech_gui.widgets.dialogs import Button, ask_form, number_box, read_number
from gencech_gui.widgets.headline import HeadlinePanel
from gencech_gui.widgets.hole_list import HoleList
from gencech_gui.widgets.legend import Legend
from gencech_gui.widgets.status import Status
from gencech_gui.widgets.summary import Summary
from gencech_gui.widgets.tasks import Cancelled, UiThread, run_task
from gencech_gui.widgets.controls import guard_from_wheel
from gencech_gui.widgets.controls import prose_label
