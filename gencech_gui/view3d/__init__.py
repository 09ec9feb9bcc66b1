"""The 3D view. Only `opengl` and `section_bar` can be imported without loading VTK."""
