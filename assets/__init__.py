"""The icon and pictures, shipped as `gencech_assets`."""
