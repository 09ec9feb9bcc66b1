"""The example scenes, shipped as `gencech_scenes`."""
