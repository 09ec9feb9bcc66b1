"""A Qt application on a private X server: real windows, with or without a desktop."""

import os
import subprocess
import sys
from functools import cache

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QApplication

from gencech_gui.app.launch import start_application


@cache
def application():
    if sys.platform == "linux":
        # -terminate ends the server with its last client; Qt aborts if the server goes first.
        options = [
            "-displayfd",
            "1",
            "-screen",
            "0",
            "1440x900x24",
            "-nolisten",
            "tcp",
            "-terminate",
        ]
        server = subprocess.Popen(
            ["Xvfb", *options], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        application.server = server
        os.environ.update(DISPLAY=f":{int(server.stdout.readline())}", QT_QPA_PLATFORM="xcb")
        os.environ.pop("WAYLAND_DISPLAY", None)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    return start_application()
