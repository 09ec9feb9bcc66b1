"""One module for each layer. `gencech._render.layer_table` lists them."""
