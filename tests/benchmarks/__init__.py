NAMES = "engine", "paper", "sizes", "window", "stalls", "launch"
NAMES += (
    "planning",
    "walls",
    "levels",
    "siting",
    "intruders",
    "barcode",
    "cliffs",
    "files",
    "page",
    "periodic",
)
