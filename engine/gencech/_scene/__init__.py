"""The scene that users edit and save. Nothing here is compiled."""
