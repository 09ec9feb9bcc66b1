"""Playing a scene whose balls move."""
