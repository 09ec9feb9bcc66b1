"""Everything that the commands and the window ask about a scene."""
