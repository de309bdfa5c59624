"""Numbers as people write them: decimal commas, thousands separators, signs and units."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

Mark = Literal[".", ","]
"""The decimal mark."""


class CellError(ValueError):
    """A cell that cannot be read."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(f"{cause}. {remedy}")
        self.cause, self.remedy = cause, remedy


class AmbiguousNumber(CellError):
    """Such as 1,234 with nothing to say which the decimal mark is."""

    def __init__(self, text: str, with_point: float, with_comma: float) -> None:
        low, high = sorted((with_point, with_comma), key=abs)
        super().__init__(
            f"'{text}' is ambiguous: its mark may be a decimal mark ({format_number(low)}) "
            f"or a thousands separator ({format_number(high)})",
            "Write it without a thousands separator or with a fourth decimal, "
            "or say which the decimal mark is (--decimal point or --decimal comma).",
        )
        self.text, self.with_point, self.with_comma = text, with_point, with_comma


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # Groups of two are Indian; a first group is never 0, so 0,125 is always a fraction.
    grouped = rf"[1-9]\d{{0,2}}([{thousands} '])\d{{3}}(?:\1\d{{3}})*"
    indian = rf"[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    fraction = rf"[{decimal}]\d*"
    plain = rf"(?:\d+(?:{fraction})?|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
    return re.compile(rf"{plain}|(?:{grouped}|{indian})(?:{fraction})?", re.ASCII)


_FORMS: dict[Mark, re.Pattern[str]] = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = re.compile(r"-?\d{1,20}(?:\.(?:\d\d?|\d{4,}))?", re.ASCII)
"""The usual case, which needs none of the rest: a point that cannot separate thousands."""
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}
_TYPOGRAPHY = str.maketrans("−–’", "--'")
_CURRENCY = r"[€$£¥]|eur|usd|gbp|chf|[nsd][oek]k|pln|czk|huf|kr\.?|zł|kč"
_PARTS = re.compile(
    rf"([+-]?) ?({_CURRENCY})? ?([+-]?)([.,]?\d(?:[\d., ']*\d)?[.,]?(?:e[+-]?\d+)?)(-?) ?(\D*)",
    re.IGNORECASE,
)
_UNIT_WORDS = {"tonnes": "t", "tonne": "t", "hours": "h", "hrs": "h", "kmh": "km/h", "a": "year"}


def parse_number(text: str, decimal: Mark | None = None, unit: str = "") -> float:
    """``decimal`` only settles text that reads both ways. ``unit`` may stand beside the number."""
    if _PLAIN.fullmatch(text):
        return float(text)
    sign, money, digits, suffix = _split(text)
    values = {
        mark: sign * float(digits.translate(_TO_PLAIN[mark]) + _percent(digits, suffix, unit))
        for mark, form in _FORMS.items()
        if form.fullmatch(digits)
    }
    if not values:
        raise not_a_number(text)
    if (money and "{currency}" not in unit) or not (
        is_unit(suffix, unit) or _percent(digits, suffix, unit)
    ):
        wanted = f" in {unit.format(currency='money')}" if unit else ""
        cause = f"'{shortened(text)}' is not a plain number{wanted}"
        raise CellError(cause, f"Enter the number alone{wanted and ',' + wanted}.")
    if len(set(values.values())) == 1:
        value = next(iter(values.values()))
    elif decimal:
        value = values[decimal]
    else:
        raise AmbiguousNumber(text, values["."], values[","])
    if not math.isfinite(value):
        raise not_a_number(text)
    return value


def format_number(value: float, decimal: Mark = ".") -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0").replace(".", decimal)


def decimal_marks(cells: Iterable[object]) -> set[Mark]:
    """The decimal marks that these cells prove: 2,5 proves a comma, but 1,234 proves nothing."""
    proved: set[Mark] = set()
    for cell in set(cells):
        if not isinstance(cell, str):
            continue
        if "." in cell and _PLAIN.fullmatch(cell):
            proved.add(".")
        elif "." in cell or "," in cell:
            try:
                digits = _split(cell)[2]
            except CellError:
                continue
            fitting = [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]
            if len(fitting) == 1:
                proved.add(fitting[0])
    return proved


def decimal_mark(cells: Iterable[object]) -> Mark | None:
    """The one decimal mark that these cells prove, if there is one."""
    proved = decimal_marks(cells)
    return proved.pop() if len(proved) == 1 else None


def typed_mark(text: str, usual: Mark, *, large: bool) -> Mark | None:
    """The mark of a typed or pasted number; None if it must be asked.

    The computer's ``usual`` mark settles 6.000 only if the outcome suits the field: thousands
    where figures are ``large``, such as tonnes, and elsewhere a fraction with no idle zero.
    """
    fraction = usual in text
    return None if fraction == large or (fraction and text.rstrip().endswith("0")) else usual


def is_unit(text: str, unit: str) -> bool:
    """Whether the text is blank or names the unit, with or without what it is counted per."""
    parts = [part.strip() for part in text.casefold().split("/")]
    given = "/".join(_UNIT_WORDS.get(part, part) for part in parts)
    given = re.sub(rf"^(?:{_CURRENCY})(?=/|$)", "{currency}", given)
    return given in ("", unit, unit.removesuffix("/year")) or given == "{currency}" == unit[:10]


def shortened(text: str) -> str:
    one_line = " ".join(text.split())
    return one_line if len(one_line) <= 40 else one_line[:39] + "…"


def _split(text: str) -> tuple[int, str, str, str]:
    """The sign, a currency before the digits, the digits, and what follows them."""
    plain = text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY)
    plain = plain.strip()
    if plain.startswith("(") and plain.endswith(")"):
        plain = "-" + plain[1:-1].strip()
    parts = _PARTS.fullmatch(plain) if len(plain) < 400 else None
    if parts is None:
        raise not_a_number(text)
    before, money, after, digits, trailing, suffix = parts.groups("")
    if trailing and digits[-1] in ".,":  # 12,- is a round price, not a negative one
        trailing = ""
    signs = before + after + trailing
    if len(signs) > 1:
        raise not_a_number(text)
    return -1 if signs == "-" else 1, money, digits, suffix


def _percent(digits: str, suffix: str, unit: str) -> str:
    return "e-2" if suffix == "%" and not unit and "e" not in digits.lower() else ""


def not_a_number(text: str) -> CellError:
    if text.startswith(("#", "=")):
        cause = f"'{shortened(text)}' is a formula's error, or a formula with no result"
        return CellError(
            cause, "Open the file in Excel, correct or recalculate it (Ctrl+Alt+F9), and save it."
        )
    if re.match(r"\d{4}-\d\d-\d\d|\d+:\d\d", text):
        cause = f"'{shortened(text)}' is a date or a time; Excel may have made it of a number"
        return CellError(cause, "Give the cell the General format, and type the number again.")
    return CellError(
        f"'{shortened(text)}' is not a finite number", "Enter a number, such as 1250 or 0.5."
    )
