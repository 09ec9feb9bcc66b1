"""Colours. Most hues are Okabe and Ito's, and each has one meaning everywhere."""

from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Theme:
    canvas: str
    panel: str
    raised: str
    border: str
    grid: str
    text: str
    muted: str
    accent: str
    disk: str
    rim: str
    edge: str
    depths: tuple[str, ...]  # Simplices of 3, 4, 5, 6 and more balls.
    hole: str
    gap: str
    gap_edge: str
    rips: str
    rips_fill: str
    witness: str
    witness_edge: str
    glow: str
    intruder: str
    levels: tuple[str, ...]  # The bands of a heat map, weakest first.
    is_dark: bool = False


LIGHT = Theme(
    canvas="#ffffff",
    panel="#f4f6f8",
    raised="#ffffff",
    border="#d5dbe1",
    grid="#edf0f3",
    text="#1b2530",
    muted="#5d6b79",
    accent="#0072b2",
    disk="#8ccbf0",
    rim="#3d94c9",
    edge="#17455f",
    depths=("#b4e6d3", "#84d4b8", "#55c09d", "#26aa83", "#008f68"),
    hole="#d55e00",
    gap="#f5b800",
    gap_edge="#8f6400",
    rips="#b0458a",
    rips_fill="#efc9e1",
    witness="#f0e442",
    witness_edge="#3b3510",
    glow="#e69f00",
    intruder="#5b3fa8",
    levels=("#e8eed9", "#bfe3b4", "#84cfbb", "#4db3cf", "#3784c0"),
)


DARK = Theme(
    canvas="#11161d",
    panel="#1a212b",
    raised="#242d39",
    border="#344050",
    grid="#1a212a",
    text="#e6ecf2",
    muted="#97a5b5",
    accent="#56b4e9",
    disk="#2d6f9c",
    rim="#56b4e9",
    edge="#c4dcea",
    depths=("#14503f", "#146a51", "#128463", "#1a9f78", "#3dba94"),
    hole="#ff7f33",
    gap="#d9a300",
    gap_edge="#ffdb70",
    rips="#eb9ccb",
    rips_fill="#63375a",
    witness="#f0e442",
    witness_edge="#11161d",
    glow="#ffbf40",
    intruder="#b9a3ff",
    levels=("#22303a", "#1f4f5c", "#1f7675", "#3c9f80", "#86c778"),
    is_dark=True,
)
