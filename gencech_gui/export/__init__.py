"""Pictures and meshes of a scene."""
