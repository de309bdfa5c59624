"""The code page that a dBASE table declares, in its .cpg file or its header."""

import codecs
import re

_LANGUAGE_BYTE = 29
_BY_LANGUAGE = {
    0x01: "cp437",
    0x02: "cp850",
    0x03: "cp1252",
    0x13: "cp932",
    0x1F: "cp852",
    0x26: "cp866",
    0x4D: "cp936",
    0x4E: "cp949",
    0x4F: "cp950",
    0x58: "cp1252",
    0x59: "cp1252",
    0x64: "cp852",
    0x65: "cp866",
    0x66: "cp865",
    0x6A: "cp737",
    0x6B: "cp857",
    0x7C: "cp874",
    0x7D: "cp1255",
    0x7E: "cp1256",
    0xC8: "cp1250",
    0xC9: "cp1251",
    0xCA: "cp1254",
    0xCB: "cp1253",
    0xCC: "cp1257",
}
"""By dBASE language driver. 0x57 is absent: it means 'this computer's code page'."""
_BY_WINDOWS_NUMBER = {
    10000: "mac-roman",
    10006: "mac-greek",
    10007: "mac-cyrillic",
    10029: "mac-latin2",
    20127: "ascii",
    20866: "koi8-r",
    20932: "euc-jp",
    20936: "gb2312",
    21866: "koi8-u",
    38598: "iso8859-8",
    51932: "euc-jp",
    51936: "gb2312",
    51949: "euc-kr",
    54936: "gb18030",
    65001: "utf-8",
    **{28590 + part: f"iso8859-{part}" for part in range(1, 17)},
}
"""Those that Python does not know as 'cp' and the number."""


def dbf_encoding(dbf: bytes, cpg: bytes = b"") -> str:
    """Python's name for it; blank if neither names one that is known."""
    word = cpg.decode("utf-8-sig", errors="replace").strip()
    word = re.sub(r"(?i)^(?:ISO)?[ _-]*8859[ _-]*", "iso8859-", word)
    if found := re.fullmatch(r"(?i)(?:ANSI|OEM|CP|IBM|MS|WIN|WINDOWS)?[ _-]*(\d{3,5})", word):
        word = _BY_WINDOWS_NUMBER.get(int(found[1]), f"cp{int(found[1])}")
    try:
        # A table's numbers and field names are ASCII, whatever its text is.
        if b"a1\\n".decode(word, errors="replace") == "a1\\n":
            return codecs.lookup(word).name
    except (LookupError, ValueError):
        pass
    return _BY_LANGUAGE.get(dbf[_LANGUAGE_BYTE], "") if len(dbf) > _LANGUAGE_BYTE else ""
