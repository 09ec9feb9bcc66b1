NAMES = "engine", "paper", "sizes", "window", "stalls", "launch"
NAMES += "planning", "walls", "siting", "barcode", "cliffs", "files"
