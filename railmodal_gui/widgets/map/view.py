"""The map as a widget, to pan, zoom and point at."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from railmodal import Scenario

from ...document import Item
from ...formatting import tooltip
from .framing import Framing, frame
from .geometry import geometry_of
from .gestures import Gestures
from .picture import Picture
from .projection import Points, Viewport
from .scene import Scene, ids_among
from .style import MapPalette, MapStyle
from .tool import MapTool
from .zoom_buttons import ZoomButtons

_SETTLE_MS = 90
_IMPORT = 10
"""So many new nodes at once were not drawn by hand, and may lie anywhere."""
_REDRAWN_AFTER = (
    QEvent.Type.Resize,
    QEvent.Type.PaletteChange,
    QEvent.Type.FontChange,
    QEvent.Type.DevicePixelRatioChange,
)


class MapView(QWidget):
    """It keeps the whole network in view until the planner pans or zooms, or ``hold`` is called."""

    clicked = Signal(object)
    """The node or track as a document's ``Item``, or None for the background."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scenario, self.map_style = Scenario(), MapStyle()
        self.describe: Callable[[Item], str] = self._name
        """The plain text of an item's tooltip."""
        self.picks_zones = False
        """Whether a zone can be pointed at, and so reach ``clicked`` and ``describe``."""
        self.tool = MapTool()
        self._selection: frozenset[Item] = frozenset()
        self._hovered: Item | None = None
        self._held: Framing | None = None
        self._fitted: Framing | None = None
        self._subject: tuple[Points, float] | None = None
        """What to keep in view in place of the whole network, and the least width to show."""
        self._picture: Picture | None = None
        self._gestures = Gestures(self)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self.update)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(240, 160)
        self.setAccessibleName(self.tr("Map"))
        self._buttons = ZoomButtons(self, self.zoom, self.fit)

    def set_map(self, scenario: Scenario, style: MapStyle | None = None) -> None:
        old, new, style = geometry_of(self.scenario), geometry_of(scenario), style or MapStyle()
        imported = old is not new and len(new.index.keys() - old.index.keys()) >= _IMPORT
        if imported or old.on_earth != new.on_earth:
            self._held = self._subject = None
        if old is not new or style != self.map_style:
            self._forget_picture()
        self.scenario, self.map_style = scenario, style

    def set_selection(self, items: Iterable[Item]) -> None:
        self._selection = frozenset(items)
        self.update()

    def set_tool(self, tool: MapTool) -> None:
        self.tool.cancel()
        self.tool = tool
        self.setCursor(tool.cursor)
        self.update()

    @property
    def framing(self) -> Framing:
        if self._held:
            return self._held
        if self._fitted is None:
            points, least = self._subject or (geometry_of(self.scenario).all_points(), 0)
            rect, covered = QRectF(self.rect()), self._covered()
            self._fitted = frame(points, rect, self.map_style, self.font(), least, covered)
        return self._fitted

    @property
    def scene(self) -> Scene:
        geometry, rect = geometry_of(self.scenario), QRectF(self.rect())
        return Scene(geometry, self.framing.viewport, rect, self.picks_zones)

    def fit(self) -> None:
        self._held = self._subject = None
        self._forget_picture()

    def hold(self) -> None:
        """Keep this view when the network changes."""
        self._held = self.framing

    def pan(self, pixels: QPointF) -> None:
        self._move_to(self.framing.viewport.panned(pixels))

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        rect = QRectF(self.rect())
        about = rect.center() if about is None else about
        self._move_to(self.framing.viewport.zoomed(factor, about, rect))

    def show_items(self, items: Iterable[Item], *, closer: bool = True) -> None:
        """Go to these nodes and tracks; without ``closer``, only if they are out of view."""
        scene, chosen = self.scene, list(items)
        places = ids_among(chosen, "nodes", "zones", "access")
        points = scene.geometry.points_of(places, ids_among(chosen, "tracks"))
        if not len(points) or (not closer and scene.shows(points)):
            return
        least = min(scene.rect.width(), scene.rect.height()) / scene.viewport.scale * 0.8
        if closer:
            least = min(least, scene.geometry.neighbourhood())
        self._held, self._subject = None, (points, least)
        self._forget_picture()

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        self.clicked.emit(self.scene.item_at(point))
        self.tool.click(point, modifiers)

    def hover(self, point: QPointF) -> None:
        self._hovered = self.scene.item_at(point)
        self.tool.hover(point)

    def event(self, event: QEvent) -> bool:
        kind = event.type()
        if kind in _REDRAWN_AFTER:
            self._forget_picture()
        elif kind == QEvent.Type.Leave:
            self._hovered = None
            self.update()
        elif kind == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            item = self.scene.item_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(self.describe(item) if item else ""), self)
            return True
        elif event.isInputEvent() and self.isEnabled() and self._gestures.handle(event):
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, picture = self.scene, self._picture
        if picture is None or (
            picture.viewport != scene.viewport
            and (picture.is_worth_redrawing() or not self._settle.isActive())
        ):
            picture = self._picture = Picture(
                self, self.scenario, self.map_style, self.framing, self._covered()
            )
        palette = MapPalette.for_screen(self.palette())
        with QPainter(self) as painter:
            picture.paint(painter, scene.viewport)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            scene.highlight(painter, {self._hovered} if self._hovered else (), palette, 130)
            scene.highlight(painter, self._selection, palette, 255)
            self.tool.paint(painter, palette)

    def _covered(self) -> QRectF:
        size = self._buttons.sizeHint()
        return QRectF(self.width() - size.width() - 12, 0, size.width() + 12, size.height() + 12)

    def _move_to(self, viewport: Viewport) -> None:
        self._held = replace(self.framing, viewport=viewport)
        self._settle.start()
        self.update()

    def _forget_picture(self) -> None:
        self._picture = self._fitted = None
        self.update()

    def _name(self, item: Item) -> str:
        table, (row_id,) = item
        track = self.scenario.by_id("tracks").get(row_id) if table == "tracks" else None
        nodes = (track.start, track.end) if track else (row_id,)
        return " – ".join(self.scenario.place_name(node) for node in nodes)
