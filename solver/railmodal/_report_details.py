"""What the planner writes on the report. It is kept in the project."""

import binascii
from base64 import b64decode
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class ReportDetails:
    title: str = ""
    """Blank: the name in the settings."""
    question: str = ""
    """Blank: made from the scenarios' names."""
    author: str = ""
    organisation: str = ""
    commentary: str = ""
    logo: str = ""
    """A PNG file in Base64."""

    @property
    def logo_png(self) -> bytes:
        try:
            return b64decode(self.logo)
        except (binascii.Error, ValueError):
            return b""
