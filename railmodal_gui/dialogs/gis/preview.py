"""The network as it would be imported: a map, its connected parts, and what was left out."""

from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QGridLayout, QListWidget, QPlainTextEdit, QWidget

from railmodal._files.gis import NetworkImport, Part
from railmodal._wording import listed

from ...colours import ERROR, RAIL
from ...formatting import number, percent, plain_label, quantity
from ...theme import with_role
from ...widgets.map.style import LegendEntry, MapStyle, Stroke
from ...widgets.map.view import MapView

_MOST_PARTS = 500


def contents_of(network: NetworkImport) -> str:
    km = quantity(sum(track.length_km for track in network.tracks), "km")
    parts = (
        (network.tracks, QCoreApplication.translate("gis", "{count} tracks ({km})")),
        (network.nodes, QCoreApplication.translate("gis", "{count} nodes")),
        (network.zones, QCoreApplication.translate("gis", "{count} zones")),
    )
    words = listed(text.format(count=number(len(rows)), km=km) for rows, text in parts if rows)
    return words or QCoreApplication.translate("gis", "nothing new")


class NetworkPreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._parts: Sequence[Part] = ()
        self.headline = with_role(plain_label(), "heading")
        self.map = MapView()
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName(self.tr("What was assumed or left out"))
        self.parts_title = with_role(plain_label(), "muted")
        self.parts = QListWidget()
        self.parts.setAccessibleName(self.tr("Connected parts"))
        self.parts.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.headline, 0, 0, 1, 2)
        layout.addWidget(self.map, 1, 0, 1, 2)
        layout.addWidget(with_role(plain_label(self.notes.accessibleName()), "muted"), 2, 0)
        layout.addWidget(self.parts_title, 2, 1)
        for column, (report, stretch) in enumerate(((self.notes, 2), (self.parts, 1))):
            report.setFixedHeight(8 * self.fontMetrics().height())
            layout.addWidget(report, 3, column)
            layout.setColumnStretch(column, stretch)
        layout.setRowStretch(1, 1)
        self.parts.currentRowChanged.connect(self._show_part)

    def show_network(self, network: NetworkImport, further_notes: Sequence[str]) -> None:
        self._parts = parts = network.parts
        self.headline.setText(self.tr("To import: {}").format(contents_of(network)))
        self.map.set_selection(())
        self.map.set_map(network.scenario, self._style(network))
        notes = [*further_notes, *network.notes]
        self.notes.setPlainText("\n".join(f"• {note}" for note in notes) or self.tr("Nothing."))
        if len(parts) > 1:
            text = self.tr("{} parts that are not connected")
            self.parts_title.setText(text.format(number(len(parts))))
        else:
            self.parts_title.setText(self.tr("Everything is connected"))
        self.parts.clear()
        total = sum(part.km for part in parts) or 1
        for part in parts[:_MOST_PARTS]:
            text = self.tr("{} ({}), tracks: {}")
            size = quantity(part.km, "km", 1), percent(part.km / total), number(len(part.tracks))
            self.parts.addItem(text.format(*size))

    def _style(self, network: NetworkImport) -> MapStyle:
        joined, apart = Stroke(RAIL, 1.5), Stroke(ERROR, 3)
        strokes = dict.fromkeys((track.id for track in network.tracks), joined)
        cut_off = {
            t.id: apart for part in network.parts[1:] for t in part.tracks if t.id in strokes
        }
        legend = [LegendEntry(self.tr("Largest connected part"), joined)]
        if cut_off:
            legend.append(LegendEntry(self.tr("Not connected to it"), apart))
        if len(network.scenario.tracks) > len(network.tracks):
            legend.append(LegendEntry(self.tr("Present network")))
        return MapStyle(tracks=strokes | cut_off, legend=legend)

    def _show_part(self, row: int) -> None:
        if row > 0:
            items = [("tracks", (track.id,)) for track in self._parts[row].tracks]
            self.map.set_selection(items)
            self.map.show_items(items)
        elif row == 0:
            self.map.set_selection(())
            self.map.fit()
