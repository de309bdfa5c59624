"""The unit that a heading states, such as 'Capacity (trains/day)', against its column's own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import prod

from .._scenario import Column, Kind, searchable
from .numbers import CellError, format_number
from .unit_words import COMPOUNDS, FILLERS, MULTIPLIERS, PER, PERIODS, UNITS, VAGUE, Need, Size

Answers = Mapping[str, float]
"""By the ``words`` of a need."""
_Slot = tuple[str, int]
"""A dimension, with 1 above the line and -1 below."""

_BRACKET = re.compile(r"[(\[]([^)\]]*)[)\]]?")
_TOKEN = re.compile(r"m3|[^\W\d_]+|\d+|[/%€$£¢]")
_DAYS_GIVEN = re.compile(r"\b([1-9]\d{0,3}) ?(days|weeks|hours)(?: a year)?\b")
_WEIGHT_GIVEN = re.compile(r"\b(?:of|at) (\d+(?:[.,]\d\d?)?) ?t(?:onnes)?\b")


@dataclass(frozen=True)
class Conversion:
    heading: str
    column: Column
    sizes: tuple[tuple[Size, int], ...]
    """Each with the power that it has in the factor."""
    fits: bool = True
    """False for another kind of quantity, such as tonne-km for tonnes."""

    @property
    def needs(self) -> list[Need]:
        return [size for size, _ in self.sizes if isinstance(size, Need) and self.fits]

    def factor(self, answers: Answers) -> float:
        """Raises ``CellError`` if only the planner can tell."""
        if not self.fits:
            cause = f"the unit in '{self.heading}' cannot be converted to {self._wanted}"
            raise CellError(cause, f"Give the figures in {self._wanted}, and head them so.")
        return prod(self._number(size, answers) ** power for size, power in self.sizes)

    def note(self, answers: Answers) -> tuple[str, str]:
        """A cause and a remedy that say what was done."""
        factor = format_number(float(f"{self.factor(answers):.7g}"))
        assumed = [f"{self._number(need, answers):g} {need.words}" for need in self.needs]
        cause = f"'{self.heading}' was multiplied by {factor} to give {self._wanted}"
        if not assumed:
            return cause, "If its figures are in that unit already, correct the heading."
        remedy = (
            f"If that is wrong, add your own figure to the heading, as in '{self.needs[0].hint}'."
        )
        return f"{cause}, at {' and '.join(assumed)}", remedy

    @property
    def _wanted(self) -> str:
        return self.column.unit.format(currency="money") or "a plain number (0.15 for 15%)"

    def _number(self, size: Size, answers: Answers) -> float:
        if not isinstance(size, Need):
            return size
        if value := answers.get(size.words, size.usual):
            return value
        cause = f"'{self.heading}' cannot be converted to {self._wanted} without the {size.words}"
        raise CellError(cause, f"Add the figure to the heading, as in '{size.hint}'.")


@lru_cache(maxsize=1024)
def conversion(heading: str, column: Column) -> Conversion | None:
    """None if the heading states no unit, or the column's own."""
    if column.kind is not Kind.NUMBER or column.unit == "°" or heading == column.name:
        return None
    if not column.unit:
        return Conversion(heading, column, (), fits=False) if "%" in heading else None
    own = dict(_stated(words_of(column.unit.format(currency="€")), column, exact=True))
    text = _WEIGHT_GIVEN.sub("", _DAYS_GIVEN.sub("", heading))
    stem = words_of(_BRACKET.sub(" ", text))
    stated = dict(_stated(_after(stem, _names(column), stem), column, exact=False))
    for bracket in _BRACKET.findall(text):
        stated |= _stated(words_of(bracket), column, exact=True)
    scale = [(stated.pop(slot), slot[1]) for slot in list(stated) if slot[0] == "scale"]
    below, wanted = ({name for name, side in unit if side < 0} for unit in (stated, own))
    fits = stated.keys() <= own.keys() and (not below or below >= wanted - {"train"})
    if fits and ("train", 1) in own and "both" in words_of(text):
        scale.append((0.5, 1))  # Capacities are for each direction.
    sizes = [
        pair
        for slot, size in stated.items()
        if fits and size != own[slot]
        # More periods in a year make the yearly figure larger.
        for pair in (
            (_given(size, heading), 1 if slot[0] == "period" else slot[1]),
            (own[slot], -slot[1]),
        )
    ]
    return (
        Conversion(heading, column, (*scale, *sizes), fits) if scale or sizes or not fits else None
    )


def names_with_unit(heading: str, column: Column) -> bool:
    """Whether it is the column's name or label with a unit: 'Speed (mph)', 'capacity_per_day'."""
    if column.kind is not Kind.NUMBER or len(heading) > 100:
        return False
    words = words_of(_WEIGHT_GIVEN.sub("", _DAYS_GIVEN.sub("", heading)))
    if len(words) > 1 and words[0] in PERIODS:
        words = [*words[1:], words[0]]
    rest = _after(words, _names(column), [])
    if not rest:
        # 'road_miles' is 'road_km', but 'road_minutes' is not.
        name = words_of(column.name)
        rest = _after(words, [name[:-1]], []) if len(name) > 1 and name[-1] in UNITS else []
        if not any(word in UNITS and UNITS[word][0] == UNITS[name[-1]][0] for word in rest):
            return False
    return all(map(is_unit_word, rest))


def unknown_unit(heading: str, column: Column) -> str:
    """The text in a heading's brackets, if it is neither a unit nor a year."""
    if column.unit in ("", "°"):
        return ""
    for bracket in _BRACKET.findall(_WEIGHT_GIVEN.sub("", _DAYS_GIVEN.sub("", heading))):
        if not all(is_unit_word(word) or word.isdigit() for word in words_of(bracket)):
            return str(bracket)
    return ""


def is_unit_word(word: str) -> bool:
    known = word in UNITS or word in PERIODS or word in MULTIPLIERS
    return known or word in PER or word in FILLERS


def is_unit_text(text: str) -> bool:
    """Whether it is a unit and no more, such as '1000 t' or 'THS_T'."""
    words = words_of(text)
    return all(map(is_unit_word, words)) and any(w in UNITS or w in PERIODS for w in words)


def unit_phrase(title: str) -> str:
    """The unit in a line such as 'Rail freight 2022, in thousand tonnes'; blank if none."""
    title = next(filter(is_unit_text, _BRACKET.findall(title)), title)
    # In '5 Mt in all' the unit is that of another figure.
    words = words_of(
        re.sub(r"(?<![\w,.])(?!20\d\d\b|1[ ,.]?000|000)\d[\d ,.]* ?[^\W\d]+( t\w*)?", "", title)
    )
    for at, word in enumerate(words):
        if word in UNITS or word in MULTIPLIERS:
            end = next((i for i in range(at, len(words)) if not is_unit_word(words[i])), len(words))
            if any(
                w in UNITS and (w not in VAGUE or end > at + 1 or len(words) == 1)
                for w in words[at:end]
            ):
                return " ".join(words[at:end]).replace(" / ", "/")
    return ""


def currency_in(text: str) -> str:
    signs = {"€": "eur", "$": "usd", "£": "gbp", "euro": "eur", "euros": "eur"}
    money = (word for word in words_of(text) if UNITS.get(word) == ("money", 1))
    return next((signs.get(word, word).upper() for word in money), "")


def words_of(text: str) -> list[str]:
    """In lower case and without accents, with kt and mph spelt out."""
    text = re.sub(r"\bMT\b", "mtunsure", re.sub(r"\b[oO]/[dD]\b|_", " ", text))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("10³", "1000").replace("10^3", "1000")
    text = re.sub(r"10⁶|10\^6", "1000000", text)
    text = re.sub(r"(?<=\d)[ ,.'’](?=000)", "", searchable(text)).replace("p.a.", "pa")
    text = re.sub(r"(short|long|us)[ -]tons?\b", r"\1ton", text)
    found = _TOKEN.findall(text)
    return [word for token in found for word in COMPOUNDS.get(token, token).split()]


def _names(column: Column) -> list[list[str]]:
    return sorted((words_of(column.name), words_of(column.label)), key=len, reverse=True)


def _after(words: list[str], starts: list[list[str]], otherwise: list[str]) -> list[str]:
    return next((words[len(s) :] for s in starts if words[: len(s)] == s), otherwise)


def _stated(words: list[str], column: Column, *, exact: bool) -> Iterator[tuple[_Slot, Size]]:
    """Outside brackets, where it is not ``exact``, many a unit's word is just a word."""
    side, yearly = 1, column.unit.endswith("/year")
    for at, word in enumerate(words):
        before, following = words[at - 1] if at else "", "".join(words[at + 1 : at + 2])
        kinds = [UNITS.get(other, ("",))[0] for other in (before, following)]
        beside_amount = kinds[0] == "money" or kinds[1] in ("mass", "money")
        if word in PER:
            side = -1
        elif word in ("k", "m") and beside_amount:
            yield ("scale", side), 1e3 if word == "k" else 1e6
        elif word in MULTIPLIERS and (exact or word not in VAGUE or kinds[1]):
            yield ("scale", side), MULTIPLIERS[word]
        elif word in VAGUE and side > 0 and not exact and not _ends_as_unit(words, at, column):
            continue
        elif yearly and word in PERIODS and (side < 0 or word not in ("h", "hours")):
            yield ("period", -1), PERIODS[word]
        elif word in UNITS and (column.unit != "vehicles" or UNITS[word][0] != "mass"):
            yield (UNITS[word][0], side), UNITS[word][1]


def _ends_as_unit(words: list[str], at: int, column: Column) -> bool:
    """'length_m' and 'time_min' end in their unit; 'speed_min' and 'min_length' do not."""
    own = {UNITS[word][0] for word in words_of(column.unit.partition("/")[0]) if word in UNITS}
    last = at + 1 == len(words) or words[at + 1] in PER or words[at + 1].isdigit()
    dimension, size = UNITS.get(words[at], ("", 1))
    return last and dimension in own and not isinstance(size, Need)


def _given(size: Size, heading: str) -> Size:
    """A heading may answer its own question: 'trains/day, 250 days' or 'TEU of 11 t'."""
    if not isinstance(size, Need):
        return size
    if (days := _DAYS_GIVEN.search(heading)) and size.words.startswith(days[2]):
        return float(days[1])
    if (weight := _WEIGHT_GIVEN.search(heading)) and size.words.startswith("tonnes"):
        return float(weight[1].replace(",", ".")) or size
    return size
