"""The open scene: its selection, its undo history and its analysis."""
