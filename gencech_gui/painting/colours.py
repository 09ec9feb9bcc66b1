"""A theme as Qt's colours, pens, palette and style sheet."""

from functools import cache
from typing import cast

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor, QGuiApplication, QPalette, QPen
from PyQt6.QtWidgets import QApplication

from gencech._render import DARK, LIGHT, Theme

THEME_CHOICES = ("system", "light", "dark")


def choose_theme(choice: str) -> Theme:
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


def apply_theme(theme: Theme) -> None:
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
    # Setting a style sheet lays every widget out again, even if it is the same.
    if (sheet := _STYLE.format(t=theme)) != application.styleSheet():
        application.setStyleSheet(sheet)


_STYLE = """
QToolBar {{ background: {t.panel}; border: none; border-bottom: 1px solid {t.border};
    padding: 3px 4px; spacing: 1px; }}
QToolBar::separator {{ background: {t.border}; width: 1px; margin: 4px; }}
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
