"""Whether there is a screen, found out without Qt, which aborts when there is none."""

import os
import sys

_CHOSEN = "QT_QPA_PLATFORM"
_SERVERS = {"wayland": "WAYLAND_DISPLAY", "xcb": "DISPLAY"}


def may_have_display() -> bool:
    return platforms_to_try() != ["offscreen"]


def platforms_to_try() -> list[str]:
    """Qt's platforms in turn, ending with one that cannot fail; none where Qt knows best."""
    if os.environ.get(_CHOSEN) or sys.platform in ("win32", "darwin"):
        return []
    return [*(name for name, server in _SERVERS.items() if os.environ.get(server)), "offscreen"]
