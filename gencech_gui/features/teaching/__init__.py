"""Teaching: compare, explain, grow, lessons and presenting."""

from gencech_gui.features.teaching.teacher import Teacher
