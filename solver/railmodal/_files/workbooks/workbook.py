"""A workbook of any kind, as sheets of cells."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from python_calamine import PasswordError

from ..._scenario import InputError
from ..limits import MOST_SHEET_ROWS, check_size, refusal, unpack
from ..other_formats import refuse_archive
from ..sheet import Sheet
from .extent import Allowance
from .ods import OdsBook
from .xls import XlsBook
from .zipped import ZippedBook


class Workbook:
    """Sheets are read on request, so one that is not needed costs nothing."""

    def __init__(self, name: str, data: bytes, shared: Allowance | None = None) -> None:
        """The workbooks of one folder have a ``shared`` allowance."""
        self._name, self._allowance = name, shared or Allowance()
        with self._refusing_damage():
            self._book = _open(name, data)
            self.names = self._book.names

    def sheet(self, name: str, most_rows: int = MOST_SHEET_ROWS) -> Sheet:
        with self._refusing_damage():
            return self._book.sheet(name, self._allowance, most_rows)

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except PasswordError:
            remedy = "Remove the password in Excel, and save a copy."
            raise refusal(self._name, "the workbook is locked with a password", remedy) from None
        except BaseException as error:  # A panic in calamine is no Exception.
            cause = "it is damaged, or is not a workbook"
            remedy = "Open it in Excel and save it again as .xlsx, or use an earlier copy."
            raise refusal(self._name, cause, remedy) from error


def _open(name: str, data: bytes) -> OdsBook | XlsBook | ZippedBook:
    if not data.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise PasswordError
        return XlsBook(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_size(name, sum(part.file_size for part in archive.infolist()))
    parts = {part.casefold(): part for part in archive.namelist()}
    if "xl/workbook.xml" in parts or "xl/workbook.bin" in parts:
        return ZippedBook(name, data, archive, parts)
    if "content.xml" not in parts:
        raise refuse_archive(name)
    if b"encryption-data" in unpack(archive, parts.get("meta-inf/manifest.xml")):
        raise PasswordError
    return OdsBook(name, unpack(archive, parts["content.xml"]))
