"""The open scene with its selection, undo history and analysis, and how it is being viewed."""

from gencech_gui.model import edits
from gencech_gui.model.autosave import Autosave, name_in, read_copy
from gencech_gui.model.background_job import BackgroundJob
from gencech_gui.model.document import Document
from gencech_gui.model.signals import Signal, single_shot
from gencech_gui.model.tool import Tool
from gencech_gui.model.view_state import Pointing, ViewState
