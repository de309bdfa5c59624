"""What a map shows on top of the network's shape, and in which colours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

from PySide6.QtGui import QColor, QPalette

from ...colours import is_dark

LORRY = QColor("#96703A")
"""For zones and their lorry legs."""


@dataclass(frozen=True)
class MapPalette:
    sea: QColor
    land: QColor
    border: QColor
    track: QColor
    faint_track: QColor
    """For the tracks that a map is not about."""
    ink: QColor
    muted_ink: QColor
    selection: QColor

    @classmethod
    def for_screen(cls, palette: QPalette) -> Self:
        if is_dark(palette):
            return cls._of("#141B24 #252C35 #48525F #9AA7B6 #566271 #EEF2F6 #A9B4C1 #FF7AC8")
        return cls._of("#DCE9F3 #FAFAF7 #C6C9CC #66737F #B9C1C9 #1B2530 #5A6672 #E0249A")

    @classmethod
    def for_print(cls) -> Self:
        return cls._of("#E3EDF5 #FFFFFF #BFC3C7 #66737F #B4BBC2 #111111 #555555 #E0249A")

    def visible(self, colour: QColor) -> QColor:
        """On dark land, dark colours are lightened."""
        return (
            colour.lighter(135) if self.land.lightness() < 128 and colour.value() < 205 else colour
        )

    @classmethod
    def _of(cls, colours: str) -> Self:
        return cls(*map(QColor, colours.split()))


@dataclass(frozen=True)
class Stroke:
    colour: QColor | None = None
    """None: the palette's colour for tracks."""
    width: float = 2.0
    dashed: bool = False


@dataclass(frozen=True)
class LegendEntry:
    text: str
    stroke: Stroke | None = None
    kind: str = ""
    """In place of a stroke, the symbol of a terminal, yard, junction or zone."""
    ring: QColor | None = None
    """In place of a stroke, a ring as ``MapStyle.rings`` draws it."""


@dataclass(frozen=True)
class Way:
    """A line or route, drawn over the tracks that join these nodes."""

    nodes: Sequence[str]
    stroke: Stroke


@dataclass(frozen=True)
class Link:
    """A straight stroke between two nodes or zones, under the tracks."""

    start: str
    end: str
    stroke: Stroke


@dataclass(frozen=True, kw_only=True)
class MapStyle:
    tracks: Mapping[str, Stroke] = field(default_factory=dict)
    """By id. Once any track has a stroke or there is a way, the others are thin and faint."""
    ways: Sequence[Way] = ()
    links: Sequence[Link] = ()
    railways: bool = False
    """Whether the real railways are drawn as a background."""
    zones: bool = True
    """Whether zones are drawn, and named where there is room."""
    rings: Mapping[str, QColor] = field(default_factory=dict)
    """Nodes to mark with a ring; they are named first."""
    importance: Mapping[str, float] = field(default_factory=dict)
    """Among nodes of one kind, those with more get the room for a name first."""
    track_badges: Mapping[str, str] = field(default_factory=dict)
    """A few characters to show halfway along a track, such as a bottleneck's rank."""
    track_labels: Mapping[str, str] = field(default_factory=dict)
    """Amounts to write on tracks, the most important first. One with no room is left out."""
    node_labels: Mapping[str, str] = field(default_factory=dict)
    """Amounts to write after nodes' names."""
    badge_colour: QColor | None = None
    """Fills the badges, whose text is then white."""
    junctions: bool = True
    """Whether junctions get a dot and a name where there is room."""
    legend_title: str = ""
    legend: Sequence[LegendEntry] = ()
