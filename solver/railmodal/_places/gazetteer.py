"""Towns by any of their names, and by position."""

import json
import lzma
import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache, cached_property

import numpy as np

from .._resources import resource_path
from .._scenario import Point, great_circle_km, searchable

_STEP_DEGREES = 0.001
_MIDDLE_OF_EUROPE = (10.0, 48.0)
_OTHER_NAME = 0.1
"""What a name in some other language counts for, beside a town's own."""
_BETWEEN_WORDS = re.compile(r"[\W_]+")
_SAINT = re.compile(r"\b(?:st|ste|sainte|sankt|sint)\b")
_WITH_COUNTRY = re.compile(r"(.+?) *[,(] *([^,()]*?) *\)? *")


@dataclass(frozen=True)
class Town:
    name: str
    country: str
    """Its two-letter code."""
    position: Point
    people: int
    other_name: str = ""
    """The key of the name by which it was found, unless that is its own."""

    @property
    def label(self) -> str:
        other = self.other_name and f" ({self.other_name.title()})"
        return f"{self.name}{other}, {load_gazetteer().country_name(self.country)}"

    def name_as_in(self, typed: str) -> str:
        """München stays München, although the gazetteer calls it Munich."""
        typed = " ".join(typed.partition(",")[0].split())
        if self.other_name != key_of(typed):
            return self.name
        return typed.title() if typed.islower() else typed


def likelihood(town: Town, near: Sequence[Point]) -> float:
    """How likely it is to be the one meant, in no unit. With nothing near, Europe counts most."""
    km = min(great_circle_km(town.position, point) for point in near or [_MIDDLE_OF_EUROPE])
    nearness = 1 / (1 + (km / (300 if near else 2000)) ** 2)
    return max(town.people, 1000) * (_OTHER_NAME if town.other_name else 1) * nearness


def key_of(name: str) -> str:
    """Saint-Étienne and St Etienne have the same."""
    return _SAINT.sub("saint", _BETWEEN_WORDS.sub(" ", searchable(name)).strip())


class Gazetteer:
    def __init__(self) -> None:
        columns = json.loads(lzma.decompress(resource_path("places", "towns.json.xz").read_bytes()))
        self._countries: dict[str, list[str]] = columns["countries"]
        self._names: list[str] = columns["names"]
        self._country: list[str] = columns["country"]
        self._people = np.array(columns["people"])
        steps = np.array([columns["lon_steps"], columns["lat_steps"]])
        self._degrees = np.cumsum(steps, axis=1).T * _STEP_DEGREES

    def country_name(self, code: str) -> str:
        return self._countries[code][0]

    def named(self, text: str) -> list[Town]:
        """With just this name; a country may follow it, as in 'Valencia, ES'."""
        return self._search(text, whole=True, most=50)

    def starting(self, text: str, near: Sequence[Point] = ()) -> list[Town]:
        """For what has been typed so far, or what it may be a slip for; the likeliest first."""
        towns = self._search(text, whole=False, most=60) or self.resembling(text)
        whole = {town.position: town for town in self.named(text)}
        rest = [town for town in towns if town.position not in whole]
        return sorted(
            [*whole.values(), *rest],
            key=lambda town: -likelihood(town, near) * (100 if town.position in whole else 1),
        )

    def resembling(self, text: str) -> list[Town]:
        key = key_of(text)
        keys = self._index[0][self._span(key[:2], whole=False)] if len(key) > 3 else []
        alike = {other for other in keys if abs(len(other) - len(key)) <= 2}
        close = get_close_matches(key, sorted(alike), n=5, cutoff=0.84)
        found = {town.position: town for other in close[::-1] for town in self.named(other)}
        return sorted(found.values(), key=lambda town: -town.people)

    def nearest(self, position: Point) -> Town:
        east, north = (self._degrees - position).T
        return self._town(int(((east * np.cos(np.radians(position[1]))) ** 2 + north**2).argmin()))

    def prepare(self) -> None:
        """Builds the index of names, which the first search would else wait for."""
        _ = self._index

    def _search(self, text: str, *, whole: bool, most: int) -> list[Town]:
        towns = self._find(key_of(text), whole, most)
        if not towns and (parts := _WITH_COUNTRY.fullmatch(text[:200])):
            towns = self._find(key_of(parts[1]), True, most, self.countries_called(parts[2]))
        return towns

    def _find(self, key: str, whole: bool, most: int, within: set[str] | None = None) -> list[Town]:
        if not key:
            return []
        span = self._span(key, whole)
        keys, towns, places = (column[span] for column in self._index)
        weights = self._people[towns] * np.where(places, _OTHER_NAME, 1)
        found: dict[int, Town] = {}
        for at in np.argsort(-weights, kind="stable").tolist():
            index = towns[at]
            if index not in found and (within is None or self._country[index] in within):
                found[index] = replace(self._town(index), other_name=keys[at] if places[at] else "")
                if len(found) == most:
                    break
        return list(found.values())

    def countries_called(self, text: str) -> set[str]:
        """By a code, or the start of an English name."""
        if not (wanted := key_of(text)):
            return set()

        def fits(words: Iterable[str]) -> bool:
            return any(key_of(word).startswith(wanted) for word in words)

        if (code := {"uk": "GB", "el": "GR"}.get(wanted, wanted.upper())) in self._countries:
            return {code}
        return {
            code
            for code, (name, long_code) in self._countries.items()
            if fits([name.removeprefix("The "), long_code])
        }

    def _span(self, key: str, whole: bool) -> slice:
        keys = self._index[0]
        return slice(bisect_left(keys, key), bisect_left(keys, key + ("\0" if whole else "\uffff")))

    @cached_property
    def _index(self) -> tuple[list[str], list[int], list[int]]:
        """Sorted keys, and for each its town and its place among that town's names."""
        entries = [
            (name if place else key_of(name), town, place)
            for town, names in enumerate(self._names)
            for place, name in enumerate(names.split("|"))
        ]
        keys, towns, places = map(list, zip(*sorted(entries), strict=True))
        return keys, towns, places

    def _town(self, index: int) -> Town:
        name, (lon, lat) = self._names[index].partition("|")[0], self._degrees[index].round(3)
        people = int(self._people[index])
        return Town(name, self._country[index], (float(lon), float(lat)), people)


@cache
def load_gazetteer() -> Gazetteer:
    return Gazetteer()
