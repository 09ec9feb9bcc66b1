"""Each feature owns its state, tools, panels and commands, and knows no other."""
