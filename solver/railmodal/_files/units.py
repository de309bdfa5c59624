"""The unit that a heading states, such as 'Capacity (trains/day)', against its column's own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import prod
from unicodedata import digit

from .._scenario import Column, Kind, searchable
from .numbers import CellError, format_number
from .unit_words import (
    COMPOUNDS,
    FILLERS,
    MULTIPLIERS,
    PER,
    PERIODS,
    PHRASES,
    UNITS,
    VAGUE,
    Need,
    Size,
)
from .words import is_year

Answers = Mapping[str, float]
"""By the ``words`` of a need."""
_Slot = tuple[str, int]
"""A dimension, with 1 above the line and -1 below."""

_BRACKET = re.compile(r"[(\[]([^)\]]*)[)\]]?")
_TOKEN = re.compile(r"m3|[^\W\d_]+|\d+|[/%€$£¢]")
_DAYS_GIVEN = re.compile(r"\b([1-9]\d{0,3}) ?(days|weeks|months|quarters|hours)(?: a year)?\b")
_WEIGHT_GIVEN = re.compile(r"\b(?:of|at) (\d+(?:[.,]\d\d?)?) ?t(?:onnes)?\b")


_POWER_OF_TEN = re.compile(r"(?:10\^|(?<![\w.])1[eE]\+?0?)(\d)\b|10([³⁴⁵⁶⁹])")
_OF_A_PERIOD = re.compile(
    r"\b(?:per (day|workday|weekday|week|month)\b|(daily|weekly|monthly) "
    r"(?:\w+ )?(?:flows?|tonnes|tons|tonnage|demand|volumes?|traffic|freight)\b)"
)
_OPPOSITE_SIDE = {"lon": {"w", "west"}, "lat": {"s", "south"}}


class Factor(float):
    periods = 1.0
    """The part of it that makes a year. It holds for a cell such as '40 t' too."""


@dataclass(frozen=True)
class Conversion:
    heading: str
    column: Column
    sizes: tuple[tuple[Size, int], ...]
    """Each with the power that it has in the factor."""
    fits: bool = True
    """False for another kind of quantity, such as tonne-km for tonnes."""
    periods: Size = 1
    """Among the sizes, how many of its periods make a year."""

    @property
    def needs(self) -> list[Need]:
        return [size for size, _ in self.sizes if isinstance(size, Need) and self.fits]

    def factor(self, answers: Answers) -> Factor:
        """Raises ``CellError`` if only the planner can tell."""
        if not self.fits:
            cause = f"the unit in '{self.heading}' cannot be converted to {self._wanted}"
            raise CellError(cause, f"Give the figures in {self._wanted}, and head them so.")
        factor = Factor(prod(self._number(size, answers) ** power for size, power in self.sizes))
        factor.periods = self._number(self.periods, answers)
        return factor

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
    if column.kind is not Kind.NUMBER or heading == column.name:
        return None
    if column.unit == "°":
        opposite = _OPPOSITE_SIDE[column.name].issuperset(words_of(heading)[1:] or ["none"])
        return Conversion(heading, column, ((-1, 1),)) if opposite else None
    if not column.unit:
        return Conversion(heading, column, (), fits=False) if "%" in heading else None
    own = dict(_stated(words_of(column.unit.format(currency="€")), column, exact=True))
    text = _without_answers(heading)
    parts = _parts(text, column)
    stated = {slot: size for part in parts for slot, size in part if slot[0] != "scale"}
    # A heading may say 'thousands' twice, and mean it once.
    scale = [*{(size, slot[1]): 0 for part in parts for slot, size in part if slot[0] == "scale"}]
    below, wanted = ({name for name, side in unit if side < 0} for unit in (stated, own))
    fits = stated.keys() <= own.keys() and (not below or below >= wanted - {"train"})
    # As in 'miles and chains'.
    fits &= all(len({size for slot, size in part if slot == ("length", 1)}) < 2 for part in parts)
    if fits and ("train", 1) in own and {"both", "each"} & {*words_of(text)} == {"both"}:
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
    if fits and not (scale or sizes):
        return None
    periods = _given(stated.get(("period", -1), 1), heading)
    return Conversion(heading, column, (*scale, *sizes), fits, periods)


def names_with_unit(heading: str, column: Column) -> bool:
    """Whether it is the column's name or label with a unit: 'Speed (mph)', 'capacity_per_day'."""
    if column.kind is not Kind.NUMBER or len(heading) > 100:
        return False
    words = words_of(_without_answers(heading))
    if "both" in words and not column.unit.startswith("trains"):
        return False  # Tonnes of both directions have to be mirrored.
    if len(words) > 1 and words[0] in PERIODS:
        words = [*words[1:], words[0]]
    rest = _after(words, _names(column), [])
    if not rest:
        # 'road_miles' is 'road_km', but 'road_minutes' is not.
        name = words_of(column.name)
        rest = _after(words, [name[:-1]], []) if len(name) > 1 and name[-1] in UNITS else []
        if not any(word in UNITS and UNITS[word][0] == UNITS[name[-1]][0] for word in rest):
            return False
    # 'speed_min' and 'capacity_net' are other figures, with no unit.
    return all(map(is_unit_word, rest)) and ("both" in rest or any(_parts(heading, column)))


def unknown_unit(heading: str, column: Column) -> str:
    """The text in a heading's brackets or after its 'per', if it is neither a unit nor a year."""
    if column.unit in ("", "°"):
        return ""
    text = _without_answers(heading)
    for bracket in _BRACKET.findall(text):
        words = words_of(bracket)
        unknown = [
            word
            for at, word in enumerate(words)
            if not (is_unit_word(word) or is_year(word) or _counts(words, at))
        ]
        if unknown or bracket.strip() in ("in", "'", '"'):
            # What is known of it has been converted, and must not be asked for again.
            return " ".join(unknown) if 0 < len(unknown) < len(words) else str(bracket)
    stem = words_of(_BRACKET.sub(" ", text))
    for at, word in enumerate(stem[:-1]):
        # 'Rail/road tonnes' is per nothing.
        after_unit = stem[at - 1] in UNITS or stem[:at] in _names(column)
        per = word in PER and (word != "/" or after_unit)
        if per and not (is_unit_word(stem[at + 1]) or stem[at + 1].isdigit()):
            return " ".join(["per", *stem[at + 1 :]])
    return ""


def is_unit_word(word: str) -> bool:
    known = word in UNITS or word in PERIODS or word in MULTIPLIERS
    return known or word in PER or word in FILLERS


def is_unit_text(text: str) -> bool:
    """Whether it is a unit and no more, such as '1000 t' or 'THS_T'."""
    words = words_of(text)
    says_one = any(w in UNITS or w in PERIODS for w in words) or text == "'000"
    says_one |= any(w in MULTIPLIERS and w.isalpha() for w in words)
    return says_one and all(map(is_unit_word, words))


def is_length(unit: str) -> bool:
    return [UNITS[word][0] for word in words_of(unit) if word in UNITS] == ["length"]


def unit_phrase(title: str) -> str:
    """The unit in a line such as 'Rail freight 2022, in thousand tonnes'; blank if none."""
    unit = _first_unit(next(filter(is_unit_text, _BRACKET.findall(title)), title))
    text, words = " ".join(words_of(title)), words_of(unit)
    if not MULTIPLIERS.keys() & words:
        unit = " ".join([*re.findall(r"\b(?:thousands|millions)\b", text)[:1], unit]).strip()
    if (period := _OF_A_PERIOD.search(text)) and not PERIODS.keys() & words:
        unit += f" per {period[1]}" if period[1] else f" {period[2]}"
    return unit.strip()


def _first_unit(title: str) -> str:
    # In '5 Mt in all' the unit is that of another figure.
    words = words_of(
        re.sub(r"(?<![\w,.])(?!20\d\d\b|1[ ,.]?000|000)\d[\d ,.]* ?[^\W\d]+( t\w*)?", "", title)
    )
    for at, word in enumerate(words):
        if word in UNITS or word in MULTIPLIERS:
            end = next((i for i in range(at, len(words)) if not is_unit_word(words[i])), len(words))
            sure = end > at + 1 or (end == len(words) and words[at - 1 : at] in ([], ["in"]))
            if any(w in UNITS and (sure or w not in VAGUE) for w in words[at:end]):
                return " ".join(words[at:end]).replace(" / ", "/")
    return ""


def currency_in(text: str) -> str:
    signs = {"€": "eur", "$": "usd", "£": "gbp", "euro": "eur", "euros": "eur"}
    money = (word for word in words_of(text) if UNITS.get(word) == ("money", 1))
    return next((signs.get(word, word).upper() for word in money), "")


def words_of(text: str) -> list[str]:
    """In lower case and without accents, with kt and mph spelt out."""
    text = re.sub(r"\bMT\b", "mtunsure", re.sub(r"\b[oO]/[dD]\b|_", " ", text))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    text = searchable(_POWER_OF_TEN.sub(lambda m: f" {10 ** digit(m[1] or m[2])} ", text))
    for pattern, words in PHRASES.items():
        text = re.sub(pattern, words, text)
    found = _TOKEN.findall(text)
    return [word for token in found for word in COMPOUNDS.get(token, token).split()]


def _parts(heading: str, column: Column) -> list[list[tuple[_Slot, Size]]]:
    """What it states outside its brackets, and in each of them."""
    stem = words_of(_BRACKET.sub(" ", heading))
    return [
        [*_stated(_after(stem, _names(column), stem), column, exact=False)],
        *([*_stated(words_of(part), column, exact=True)] for part in _BRACKET.findall(heading)),
    ]


def _without_answers(heading: str) -> str:
    """'250 days' answers 'per day'. With no such period it is one itself, as in 'per 2 weeks'."""
    rest = _DAYS_GIVEN.sub("", heading)
    return _WEIGHT_GIVEN.sub("", rest if PERIODS.keys() & words_of(rest) else heading)


def _counts(words: list[str], at: int) -> bool:
    """Whether the word is a number that belongs to a unit: '10000 t', 'per 20 t', '6 months'."""
    word, unit = words[at], "".join(words[at + 1 : at + 2])
    if not re.fullmatch(r"[1-9][0-9]{0,9}", word) or is_year(word):
        return False
    if at and words[at - 1] in PER:
        return unit in UNITS or unit in PERIODS
    return unit in ("days", "weeks", "months") or (
        bool(re.fullmatch("10+", word)) and unit in UNITS
    )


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
            # Not in 'Import/export tonnes'.
            is_per = exact or word != "/" or is_unit_word(following) or following.isdigit()
            side = -1 if is_per else side
        elif (word in ("k", "m") and beside_amount) or (word == "k" and len(words) == 1):
            yield ("scale", side), 1e3 if word == "k" else 1e6
        elif word == "mn" and column.unit == "h":
            yield ("time", side), UNITS["min"][1]
        elif _counts(words, at) and (exact or before in ("", "in", *PER)):  # Not 'NST 10 tonnes'.
            yield ("scale", -1 if yearly and following in PERIODS else side), int(word)
        elif word in MULTIPLIERS and (exact or word not in VAGUE or kinds[1] or len(words) == 1):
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
    if column.unit.endswith("/year") and words in (["d"], ["tag"], ["mo"], ["m"]):
        return True
    return (last or words[at] in ("m", "mi")) and dimension in own and not isinstance(size, Need)


def _given(size: Size, heading: str) -> Size:
    """A heading may answer its own question: 'trains/day, 250 days' or 'TEU of 11 t'."""
    if not isinstance(size, Need):
        return size
    days = _DAYS_GIVEN.search(heading)
    if days and size.words.startswith(days[2]) and days[0] not in _without_answers(heading):
        return float(days[1])
    if (weight := _WEIGHT_GIVEN.search(heading)) and size.words.startswith("tonnes"):
        return float(weight[1].replace(",", ".")) or size
    return size
