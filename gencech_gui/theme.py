"""Colours. Hues are Okabe and Ito's, and each has one meaning everywhere."""

from dataclasses import dataclass
from functools import cache
from typing import cast

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QGuiApplication, QPalette, QPen
from PyQt6.QtWidgets import QApplication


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
)
CHOICES = ("system", "light", "dark")


def choose(choice: str) -> Theme:
    hints = QGuiApplication.styleHints()
    if choice not in ("light", "dark"):
        return DARK if hints and hints.colorScheme() == Qt.ColorScheme.Dark else LIGHT
    return DARK if choice == "dark" else LIGHT


@cache
def tint(colour: str, opacity: float = 1.0) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


@cache
def pen(colour: str, width: float = 1.0, opacity: float = 1.0, *, dashed: bool = False) -> QPen:
    result = QPen(tint(colour, opacity), width)
    result.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    if dashed:
        result.setDashPattern([2.5, 2.5])
    return result


def apply(theme: Theme) -> None:
    """Colour every widget."""
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.raised), QColor(theme.panel))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.raised, (role.Base, role.ToolTipBase)),
        (theme.panel, (role.AlternateBase,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.canvas, (role.HighlightedText,)),
        (theme.muted, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, tint(theme.muted, 0.8))
    QApplication.setPalette(palette)
    application = cast(QApplication, QApplication.instance())
    application.setStyleSheet(_STYLE.format(t=theme))


_STYLE = """
QToolBar {{ background: {t.panel}; border: none; border-bottom: 1px solid {t.border};
    padding: 3px 6px; spacing: 3px; }}
QToolBar::separator {{ background: {t.border}; width: 1px; margin: 4px 6px; }}
QToolBar QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 3px; }}
QToolBar QToolButton:hover {{ background: {t.border}; }}
QToolBar QToolButton:checked {{ background: {t.raised}; border-color: {t.accent}; }}
QMenuBar {{ background: {t.panel}; }}
QMenuBar::item:selected {{ background: {t.border}; }}
QMainWindow::separator {{ background: {t.border}; width: 1px; }}
QStatusBar {{ border-top: 1px solid {t.border}; }}
QStatusBar::item {{ border: none; }}
QTabWidget::pane {{ border: none; border-top: 1px solid {t.border}; }}
QTabBar::tab {{ background: transparent; color: {t.muted}; padding: 6px 9px;
    border-bottom: 2px solid transparent; }}
QTabBar::tab:selected {{ color: {t.text}; border-bottom-color: {t.accent}; }}
QHeaderView::section {{ background: {t.panel}; color: {t.muted}; border: none;
    border-bottom: 1px solid {t.border}; padding: 3px; }}
QCheckBox::indicator:unchecked {{ width: 12px; height: 12px; border-radius: 2px;
    border: 1px solid {t.muted}; background: {t.raised}; }}
QLabel[role="muted"] {{ color: {t.muted}; }}
QLabel[role="heading"] {{ font-weight: bold; padding-top: 5px; qproperty-indent: 0; }}
QLabel[role="caption"] {{ background: {t.canvas}; padding: 4px 12px;
    border-top: 1px solid {t.grid}; }}
QLabel[role="success"] {{ background: {t.depths[0]}; padding: 6px; border-radius: 4px; }}
QLabel[role="warning"] {{ border: 1px solid {t.hole}; border-radius: 4px; padding: 4px; }}
QFrame[role="bar"] {{ border-top: 1px solid {t.border}; }}
QFrame[role="offer"] {{ background: {t.raised}; border-top: 2px solid {t.accent}; }}
QScrollArea QToolButton {{ background: {t.raised}; border: 1px solid {t.border};
    border-radius: 4px; padding: 2px 0 2px 4px; }}
QScrollArea QToolButton:hover, QScrollArea QToolButton:focus {{ border-color: {t.muted}; }}
QScrollArea QToolButton:checked {{ background: {t.border}; border-color: {t.accent}; }}
QLabel[role="hint"] {{ color: {t.muted}; background: {t.canvas}; padding: 6px 10px;
    border-bottom: 1px solid {t.grid}; }}
"""
