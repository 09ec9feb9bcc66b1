"""Mouse and keyboard editing, shared by the 2D canvas and the 3D view."""
