"""The Help menu."""

from functools import partial
from html import escape

from PyQt6.QtWidgets import QDialog, QMessageBox, QTextBrowser, QVBoxLayout

from gencech import __version__
from gencech_gui.shell.command import Command
from gencech_gui.shell.shell import Shell

_GESTURES = {
    "Click empty space": "Place a disk (in 3D, on the work plane)",
    "Double-click a disk": "Place one there (in 3D, against that ball)",
    "Drag a disk": "Move it, with the rest of the selection",
    "Drag a rim or the square handle": "Resize",
    "Click, Shift+click": "Select; add to or take from the selection",
    "Click a witness": "Select its simplex (in 3D, an edge too)",
    "Drag empty space": "Select with a rubber band (in 3D, orbit)",
    "Shift+drag": "Add to the selection with a rubber band",
    "Middle drag, Space+drag": "Pan",
    "Right drag": "Pan (in 3D, orbit)",
    "Wheel": "Zoom at the pointer",
    "Arrows, Page Up and Down": "Nudge the selection, or pan; Shift goes ten steps",
    "+, with a tool": "Click at the cross in the middle of the view",
    "Up and Down, on the barcode": "Go through the bars",
    "Esc": "Cancel a drag, a tool or a proposal, or select nothing",
}
_ABOUT = f"""<h3>GenCech {__version__}</h3>
<p>Exact Čech complexes of disks and balls with different radii.</p>
<p>The construction is that of Jie Chu, Mikael Vejdemo-Johansson and Ping Ji,
<i>An improved algorithm for Generalized Čech complex construction</i>.</p>
<p>Free software under the GNU General Public License, version 3 or later.</p>"""


def add_help_menu(window: Shell) -> None:
    entries = [
        Command("guide", "&Mouse, Keys and Commands", "List the mouse actions and every command",
                partial(_show_guide, window), "F1"),
        Command("about", "&About GenCech", "Show the version and the credits",
                partial(QMessageBox.about, window, "About GenCech", _ABOUT)),
    ]  # fmt: skip
    window.menus.add("&Help", entries)


def _show_guide(window: Shell) -> None:
    sections = {"On the canvas": [(gesture, "", effect) for gesture, effect in _GESTURES.items()]}
    for title, commands in window.menus.listed.items():
        sections[title] = [(each.text, ", ".join(each.keys.split()), each.tip) for each in commands]
    rows = []
    for title, entries in sections.items():
        rows.append(f"<tr><td colspan='3'><h3>{title.replace('&', '')}</h3></td></tr>")
        for name, keys, tip in entries:
            cells = escape(name.replace("&", "")), f"<b>{escape(keys)}</b>", escape(tip)
            rows.append(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>")
    dialog, page = QDialog(window), QTextBrowser()
    dialog.setWindowTitle("Mouse, Keys and Commands")
    page.setAccessibleName(dialog.windowTitle())
    page.setHtml(f"<table cellpadding='3'>{''.join(rows)}</table>")
    QVBoxLayout(dialog).addWidget(page)
    dialog.resize(window.size() * 0.75)
    dialog.exec()
    dialog.deleteLater()
