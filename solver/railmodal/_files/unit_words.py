"""The words that headings use for units, in lower case and without accents."""

from dataclasses import dataclass
from typing import TypeVar


@dataclass(frozen=True)
class Need:
    """A figure that a conversion rests on, and that only the planner knows."""

    words: str
    hint: str
    """A heading's unit that gives the figure."""
    usual: float | None = None


class Unknown(Need):
    """The factor for words that stand where a unit does, and are none that is known."""


Size = float | Need
_Meaning = TypeVar("_Meaning")


def _by_word(meanings: dict[str, _Meaning]) -> dict[str, _Meaning]:
    return {word: meaning for words, meaning in meanings.items() for word in words.split()}


def _load(name: str, tonnes: float) -> tuple[str, Size]:
    return "mass", Need(f"tonnes in one {name}", f"({name} of {tonnes:g} t)")


# In tonnes, kilometres and hours.
UNITS: dict[str, tuple[str, Size]] = _by_word(
    {
        "t to ton tons tonne tonnes tonnen toneladas tonnellate tonn tn": ("mass", 1),
        "kg kgs kilogram kilograms kilos": ("mass", 1e-3),
        "g gram grams": ("mass", 1e-6),
        "cwt": _load("cwt", 0.05),
        "lb lbs": ("mass", 0.00045359237),
        "shortton uston": ("mass", 0.90718474),
        "longton": ("mass", 1.0160469088),
        "quintal quintals": ("mass", 0.1),
        "mtunsure": ("mass", Need("tonnes in one MT (1 or 1000000)", "(MT of 1 t)")),
        "teu teus evp": _load("TEU", 11),
        "feu feus": _load("FEU", 22),
        "container containers uti itu": _load("container", 18),
        "lorry lorries truck trucks hgv lkw camion camions trailer trailers": _load("lorry", 15),
        "wagon wagons wagen carload carloads": _load("wagon", 45),
        "pallet pallets": _load("pallet", 0.7),
        "m3": _load("m3", 0.8),
        "litre litres liter liters": _load("litre", 0.00085),
        "bbl barrel barrels": _load("barrel", 0.14),
        "km kms kilometre kilometres kilometer kilometers": ("length", 1),
        "m metre metres meter meters metern metros metri": ("length", 1e-3),
        "hm": ("length", 0.1),
        "cm": ("length", 1e-5),
        "mm": ("length", 1e-6),
        "ft foot feet pies pieds fuss": ("length", 0.0003048),
        "yd yards": ("length", 0.0009144),
        "chains": ("length", 0.0201168),
        "mi mile miles meilen": ("length", 1.609344),
        "nm nmi": ("length", 1.852),
        "h hr hrs hour hours std stunde stunden heure heures hora horas": ("time", 1),
        "min mins minute minutes minuten minutos": ("time", 1 / 60),
        "s sec secs second seconds": ("time", 1 / 3600),
        "d day days tage jours dias giorni": ("time", 24),
        "week weeks": ("time", 168),
        "€ $ £ eur euro euros usd gbp chf nok sek dkk pln czk huf": ("money", 1),
        "¢ ct cts cent cents pence": ("money", 0.01),
        "train trains zug zuge zuege zugpaare trenes treni": ("train", 1),
        "path paths trassen sillons": ("train", 1),
        "% percent pct": ("share", 1),
    }
)
# How many of each make a year.
PERIODS: dict[str, Size] = _by_word(
    {
        "a y yr year yearly annual annum jahr an annee ano anno jaar": 1,
        "quarter quarterly": Need("quarters a year", "(per quarter, 4 quarters)", 4),
        "month months monthly mo monat mois mes mese maand": Need(
            "months a year", "(per month, 11 months)", 12
        ),
        "week weeks weekly wk woche semaine semana settimana": Need(
            "weeks a year", "(per week, 50 weeks)", 52
        ),
        "d day days daily tag taglich jour dia giorno dag dogn dzien doba": Need(
            "days a year", "(per day, 250 days)", 365
        ),
        "weekday workday werktag": Need("days of work a year", "(per workday, 250 days)", 250),
        "h hr hour hours hourly stunde heure hora": Need(
            "hours a year", "(per hour, 6000 hours)", 8760
        ),
    }
)
MULTIPLIERS: dict[str, float] = _by_word(
    {
        "100 hundreds": 100,
        "000 1000 thousand thousands ths thsd thous tsd tausend milliers migliaia": 1e3,
        "tys tis tusen tusental duizend": 1e3,
        "1000000 million millions mio mill mln mn millionen millones milioni": 1e6,
        "billion billions bn mrd": 1e9,
    }
)
PER = {"/", "per", "pro", "par", "por", "je"}
FILLERS = set("in of and x k net metric total each both direction directions pairs".split())  # noqa: SIM905
COMPOUNDS = _by_word(
    {
        "kt kton ktons ktonnes kilotonne kilotonnes kilotons": "1000 t",
        "mt mton mtons mtonnes megatonne megatonnes megatons": "million t",
        "tpa tpy": "t / year",
        "ktpa": "1000 t / year",
        "mtpa": "million t / year",
        "mmt": "million t",
        "tpd": "/ day",
        "tph": "/ hour",
        "pa": "/ year",
        "tkm tonkm tonnekm tonnenkilometer": "t km",
        "mtkm": "million t km",
        "trainkm zugkm": "train km",
        "kmh kph": "km / h",
        "mph": "mi / h",
        "knots": "nmi / h",
        "keur teur": "1000 eur",
        "meur": "million eur",
        "kteu": "1000 teu",
    }
)
# Patterns in a heading, once it is in lower case, and the words that they stand for.
PHRASES = {
    r"(?<=\d)[ ,.'’](?=000)|(?<=000)'?s\b|\b1 ?(?=/)": "",
    r"(short|long|us)[ -]tons?\b": r"\1ton",
    r"\bp\.a\.": "pa",
    r"\bp\.d\.": "/ day",
    r"\bp\.w\.": "/ week",
    r"(/|\bper) ?24 ?(h|hrs?|hours?)\b": "/ day",
    r"\b(work|working|business) day\b": "workday",
    r"\bmiles de\b": "1000",
    r"\b(two[ -]way|both ways|bidirectional|beide richtungen)\b": "both directions",
    r"\b(length|dist|distance|speed)(m|ft|mi|km|mph)\b": r"\1 \2",
}
VAGUE = set(
    "100 000 tis mill a y an d g s t to m mm cm mi nm h min second tn mo tag train zug path paths "  # noqa: SIM905
    "container lorry truck hgv lkw camion trailer wagon wagen yards chains".split()
)
"""Words that often mean something else outside a heading's brackets."""
