"""From a line's fields, which are text, to the columns of a track."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from ..._scenario import TABLES, Column, Track, Value
from ..._wording import listed
from ..limits import refusal
from ..numbers import CellError
from ..units import Answers, conversion
from .layer import Tags

Traits = tuple[tuple[str, Value], ...]
"""The cells that a track takes from its line. Only lines with equal traits are merged."""

MAPPABLE: dict[str, Column] = {
    column.name: column
    for column in TABLES["tracks"].columns
    if column.name
    in ("gauges", "speed_kmh", "capacity", "max_train_length_m", "max_train_weight_t")
}

_USUAL_FIELDS = {
    "gauges": "gauges gauge trackgauge nominalgauge ecartement spurweite ancho scartamento",
    "speed_kmh": "speedkmh speed maxspeed vmax speedmph maxspeedmph "
    "vitesse velocidad velocita geschwindigkeit",
    # A field named 'capacity' rarely counts trains a year, so it is never taken unasked.
    "max_train_length_m": "maxtrainlengthm",
    "max_train_weight_t": "maxtrainweightt",
    "name": "name nom nombre nome naam navn nazwa libelle station stationname label",
}
_GAUGE_NAMES = {
    1000: "metre",
    1435: "standard",
    1520: "russian",
    1524: "russian",
    1600: "irish",
    1668: "iberian",
}
_GAUGE_WORDS = {"uic": "standard", "normal": "standard", "meter": "metre", "metric": "metre"}
_AMOUNT = re.compile(r"(\d+)(?:([.,])(\d+))? *([a-z/]*)")
_UNITS: dict[str, dict[str, float]] = {
    "speed_kmh": {"km/h": 1, "kmh": 1, "kph": 1, "mph": 1.609344},
    "max_train_length_m": {"m": 1},
    "max_train_weight_t": {"t": 1},
}


def usual_field(column: str, fields: Iterable[str]) -> str:
    """The field that probably holds a track column, or a point's ``name``; else blank."""
    plain = {re.sub(r"[ _-]", "", name.casefold()): name for name in fields}
    return next(
        (plain[word] for word in _USUAL_FIELDS.get(column, "").split() if word in plain), ""
    )


@dataclass
class TraitReader:
    fields: Mapping[str, str]
    """The field for each track column."""
    kept: tuple[str, ...] = ()
    """Fields that become further columns, as text."""
    top_speed_kmh: float | None = None
    answers: Answers = field(default_factory=dict)
    _unread: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    _fastest: float = 0.0

    def __post_init__(self) -> None:
        """Raises ``InputError`` for a field whose name states a unit that cannot be converted."""
        found = ((name, conversion(own, MAPPABLE[name])) for name, own in self.fields.items())
        self._units = {name: unit for name, unit in found if unit}
        self.needs = {need: unit.heading for unit in self._units.values() for need in unit.needs}
        try:
            self._factors = {name: unit.factor(self.answers) for name, unit in self._units.items()}
        except CellError as error:
            raise refusal("", error.cause, "Choose another field.") from None

    def traits(self, tags: Tags) -> Traits:
        cells = [
            (name, self._cell(name, tags.get(self.fields.get(name, ""), ""))) for name in MAPPABLE
        ]
        return (*cells, *((kept_header(name), tags.get(name, "")) for name in self.kept))

    def notes(self) -> list[str]:
        notes = [f"{unit.note(self.answers)[0]}." for unit in self._units.values()]
        for name, texts in self._unread.items():
            column, source = MAPPABLE[name], self.fields[name]
            default = _described(column)
            if blank := texts[""]:
                notes.append(f"Lines with nothing in '{source}', which get {default}: {blank}.")
            if odd := [f"'{text}'" for text in texts if text]:
                notes.append(
                    f"Lines with an unusable '{source}' ({listed(odd)}), "
                    f"which get {default}: {texts.total() - blank}."
                )
        notes += [
            f"No field is chosen for {MAPPABLE[name].label.lower()}: "
            f"every track gets {_described(MAPPABLE[name])}."
            for name in ("gauges", "speed_kmh")
            if not self.fields.get(name)
        ]
        if self._fastest > 120 and self.top_speed_kmh is None:
            notes.append(
                f"Speeds reach {self._fastest:.0f} km/h. If they are line limits rather than "
                "freight speeds, set a top speed."
            )
        return notes

    def _cell(self, name: str, text: str) -> Value:
        column = MAPPABLE[name]
        factor = self._factors.get(name, 1)
        value: Value = gauge_names(text) if name == "gauges" else _amount(name, text, factor)
        if value is None or column.fault(value):
            value = column.default
            if self.fields.get(name):
                self._unread[name][text] += 1
        if name == "speed_kmh" and isinstance(value, float):
            self._fastest = max(self._fastest, value)
            return min(value, self.top_speed_kmh or value)
        return value


def kept_header(name: str) -> str:
    """A kept field must not pass for a declared column."""
    return f"gis_{name}" if Track.column(name.strip().casefold()) else name


def _described(column: Column) -> str:
    if isinstance(column.default, tuple):
        return f"{column.default[0]} gauge"
    return "no limit" if column.default is None else f"{column.default:g} {column.unit}"


@lru_cache(maxsize=1024)
def gauge_names(text: str) -> tuple[str, ...] | None:
    """From millimetres, metres or names, such as '1435;1668' or '1.435 m'."""
    names = set()
    for part in re.split(r"[;/|+]|, |(?<=\d{3}),(?=\d{3})", text.casefold()):
        part = part.strip().removesuffix(" gauge")
        if found := re.fullmatch(r"(\d+(?:[.,]\d+)?) *(?:mm|m)?", part.replace(" ", "")):
            size = float(found[1].replace(",", "."))
            millimetres = round(min(size, 9999) * (1000 if size < 3 and not part.isdigit() else 1))
            if not 300 <= millimetres <= 3000:
                return None
            names.add(_GAUGE_NAMES.get(millimetres, f"{millimetres} mm"))
        elif (word := _GAUGE_WORDS.get(part, part)) in (*_GAUGE_NAMES.values(), "broad", "narrow"):
            names.add(word)
        else:
            return None
    return tuple(sorted(names))


@lru_cache(maxsize=1024)
def _amount(name: str, text: str, factor: float) -> float | None:
    """The least of a list, as in '100;80'. None for '1,234', which could be either of two.

    The ``factor`` of the field's unit serves where the text states none.
    """
    amounts = []
    units = {"": factor, **_UNITS.get(name, {})}
    for part in re.split(r"[;|]", text.casefold()):
        found = _AMOUNT.fullmatch(part.strip())
        if not found or found[4] not in units:
            return None
        # A speed has no thousands, and a field of numbers gives no idle zero.
        idle_zero = name != "speed_kmh" and part.strip().endswith("0")
        if found[2] and len(found[3]) == 3 and (found[2] == "," or idle_zero):
            return None
        amounts.append(round(float(f"{found[1]}.{found[3] or 0}") * units[found[4]], 1))
    return min(amounts)
