"""Text as a search sees it: with no accents and no capitals."""

import unicodedata
from functools import lru_cache

# Letters that Unicode does not take apart into a plain letter and an accent.
_PLAIN = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | {"’": "'", "–": "-"}
)


def searchable(text: str) -> str:
    """Mâcon gives macon, and Łódź lodz. Use it on both what is sought and what is searched."""
    return text.lower() if text.isascii() else _without_accents(text)


@lru_cache(maxsize=50_000)
def _without_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
