"""Asking whether an intruder can get through."""

from gencech_gui.features.intruders.intruders import Intruders
