"""The whole application. It is the only place that names the features."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech_gui.app.launch import run_window
else:
    __getattr__ = offer_lazily(__name__)
