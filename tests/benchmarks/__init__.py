NAMES = "engine", "paper", "sizes", "window", "stalls", "launch"
NAMES += "planning", "walls", "siting", "intruders", "barcode", "cliffs", "files"
