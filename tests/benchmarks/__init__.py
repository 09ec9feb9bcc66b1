NAMES = "engine", "paper", "sizes", "window", "stalls", "launch", "planning", "barcode", "files"
