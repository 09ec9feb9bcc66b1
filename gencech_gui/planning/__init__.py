"""The planning view: its tools, panels, dialogs and commands."""
