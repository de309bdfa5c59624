"""The user's separators, for the library's sentences and tables."""

from PySide6.QtCore import QLocale

from railmodal._wording import Numbers


def locale_numbers() -> Numbers:
    locale = QLocale()
    grouped = not locale.numberOptions() & QLocale.NumberOption.OmitGroupSeparator
    return Numbers(locale.groupSeparator() if grouped else "", locale.decimalPoint())
