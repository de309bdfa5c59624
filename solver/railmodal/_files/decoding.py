"""From a text file's bytes to its text, whichever program saved it."""

import codecs
import locale
import math
import re
import unicodedata
from collections.abc import Iterable
from itertools import islice, pairwise

from .limits import refusal

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "cp1250": "Central European (Windows)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1257": "Baltic (Windows)",
    "mac_roman": "Western European (Macintosh)",
    "cp850": "Western European (DOS)",
    "cp932": "Japanese (Windows)",
    "gbk": "Simplified Chinese (Windows)",
    "cp949": "Korean (Windows)",
    "cp950": "Traditional Chinese (Windows)",
}
"""The likeliest first."""
_EAST_ASIAN = ["cp932", "gbk", "cp949", "cp950"]
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# The accented letters that can meet in one word, by language.
_LANGUAGES = (
    "äöüßé àâæçéèêëîïôœùûüÿ áéíóúüñ àçéèíïóòúü áâãàçéêíóôõú àèéìòù æøåé åäöé "
    "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű ăâîşţ čćđšž çğıi̇öşü "
    "ąčęėįšųūž āčēģīķļņšūž äöõüšž"
)
_ALPHABETS = [set(letters) for letters in _LANGUAGES.split()]
_SIGNS = set("€£°–—‘’‚“”„«»…·×²³µ§±®©ºª\xa0")
_TWO_BYTE_LETTER = re.compile(rb"[\x81-\xfe].[\x81-\xfe].|[\x81-\xfe]{2}")
_WORDS = re.compile(rb"[A-Za-z\x80-\xff][\x40-\x7e\x80-\xff]*")


def decode(name: str, data: bytes, code_page: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page that was used if the file is not Unicode."""
    encoding = _unicode_encoding(data)
    used = None if encoding else code_page or guess_code_page([data])
    try:
        text = data.decode(encoding or used or "utf-8")
    except LookupError:
        cause = f"'{used}' is not the name of a text encoding"
        raise refusal(name, cause, f"Use one such as {', '.join(CODE_PAGES)}.") from None
    except UnicodeError as error:
        row = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = "a character does not fit the file's encoding: it is damaged or mixes encodings"
        remedy = "Type that row's accented letters again, and save the file as CSV UTF-8."
        raise refusal(name, cause, remedy, row) from None
    start = text[:4000]
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", start)) > 2 + len(start) // 25:
        cause = "it is not a text table: it is damaged, or another kind of file"
        raise refusal(name, cause, "Save the table again as CSV UTF-8 or as an Excel workbook.")
    return text, used


def guess_code_page(files: Iterable[bytes]) -> str:
    """One guess for the files that are not Unicode, so that an id reads the same in each."""
    words = dict.fromkeys(
        word
        for data in files
        if not _unicode_encoding(data)
        for word in islice((m[0] for m in _WORDS.finditer(data) if not m[0].isascii()), 2000)
    )
    # A file most often comes from a computer like the one that reads it.
    local = codecs.lookup(locale.getencoding()).name
    if local in _EAST_ASIAN and _oddness(words, local) < math.inf:
        return local
    pages = sorted((page for page in CODE_PAGES if page not in _EAST_ASIAN), key=local.__ne__)
    oddness = {page: _oddness(words, page) for page in pages}
    best = min(oddness, key=oddness.__getitem__)
    # Detectors need prose. On a few place names spelling does better, so it goes first.
    if oddness[best] >= len(words) > 0 and all(_TWO_BYTE_LETTER.search(word) for word in words):
        from charset_normalizer import from_bytes

        if match := from_bytes(b" ".join(words), cp_isolation=_EAST_ASIAN).best():
            return match.encoding
    return best


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) // 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii():
        return "utf-8"
    text = data.decode("utf-8", "ignore")
    stray = len(data) - len(text.encode())
    sound = len(text) - len(text.encode("ascii", "ignore"))
    # Mostly sound UTF-8 with a stray byte is a damaged file, not one in a code page.
    return "utf-8" if sound >= 2 * stray else None


def _oddness(words: Iterable[bytes], code_page: str) -> float:
    try:
        texts = [word.decode(code_page) for word in words]
    except UnicodeDecodeError:
        return math.inf
    return sum(map(_word_oddness, texts))


def _word_oddness(word: str) -> int:
    """How unlike a word of any one language this is."""
    odd = sum(not (c.isascii() or c.isalpha() or c in _SIGNS) for c in word) * 2
    odd += 2 * len(re.findall(r"[^\W\d_²³][^\w’–—·\xa0\x00-\x7f]+[^\W\d_]|[²³ºªµ][a-z]{2}", word))
    for part in re.findall(r"[^\W\d_²³ºªµ]+", word):
        foreign = [c for c in part.lower() if not c.isascii()]
        if not foreign:
            continue
        odd += sum(a.islower() and b.isupper() for a, b in pairwise(part))
        odd += part[:2].isupper() and not part.isupper()
        if all(unicodedata.name(c, "").startswith(("LATIN", "COMBINING")) for c in foreign):
            odd += not any(alphabet.issuperset(foreign) for alphabet in _ALPHABETS)
            odd += 2 * (len(part) > 2 and len(foreign) > 0.8 * len(part))
        else:
            odd += 2 * (len(foreign) < len(part))
    return odd
