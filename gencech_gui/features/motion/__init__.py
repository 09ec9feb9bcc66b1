"""Playing a scene whose balls move."""

from gencech_gui.features.motion.player import Player
