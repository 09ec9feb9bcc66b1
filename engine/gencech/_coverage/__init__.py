"""The union of the balls: its boundary, its holes and its spare balls."""
