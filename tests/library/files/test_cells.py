import pytest
from hypothesis import given
from hypothesis import strategies as st

from railmodal._files.cells import (
    AmbiguousNumber,
    CellError,
    cell_text,
    decimal_mark,
    format_cell,
    format_number,
    parse_cell,
    parse_number,
)
from railmodal._scenario.rows import Coefficient, Line, Track


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("0,125", "", 0.125),
        ("1234,567", "", 1234.567),
        ("1,234,567", "", 1234567),
        ("1.234.567", "", 1234567),
        ("1.234,5", "", 1234.5),
        ("1 234,567", "", 1234.567),
        ("12,34,567", "", 1234567),
        (",5", "", 0.5),
        ("1,5E+03", "", 1500),
        ("１２．５", "", 12.5),
        ("2.5-", "", -2.5),
        ("7%", "", 0.07),
        ("520 km", "km", 520),
        ("900 tonnes", "t/year", 900),
        ("€ 1.200,-", "{currency}/t", 1200),
        ("49.50 EUR/t", "{currency}/t", 49.5),
    ],
)
def test_numbers_that_read_one_way_ignore_the_mark(text, unit, value):
    assert [parse_number(text, mark, unit) for mark in (None, ".", ",")] == [value] * 3


@pytest.mark.parametrize(
    ("text", "point", "comma"), [("1,234", 1234, 1.234), ("-37.000", -37, -37000)]
)
def test_numbers_that_read_both_ways_need_the_mark(text, point, comma):
    assert (parse_number(text, "."), parse_number(text, ",")) == (point, comma)
    with pytest.raises(AmbiguousNumber, match="thousands separator"):
        parse_number(text)


@pytest.mark.parametrize(
    "text",
    [
        *("NaN", "inf", "1e999", "9" * 399, "n/a", "-", "1_000", "0x10", "1.2.3", "1,23,4"),
        *("12 34", "1.234 567", "--5", "(-5)", "10-20", "520 m", "€5", "5%", "2:30", "#REF!"),
    ],
)
def test_what_is_not_a_number_of_kilometres_is_refused(text):
    with pytest.raises(CellError):
        parse_number(text, ".", "km")


@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from(".,"))
def test_a_formatted_number_reads_back(value, mark):
    assert parse_number(format_number(value, mark), mark) == value


def test_only_cells_that_read_one_way_prove_the_mark():
    assert decimal_mark(["1,234", "12", 2.5, "a.b"]) is None
    assert decimal_mark(["1,234", "2,5"]) == ","
    assert decimal_mark(["1,234", "1,234,567"]) == "."
    assert decimal_mark(["1.5", "2,5"]) is None


def test_text_is_cleaned_but_never_interpreted():
    cells = ["007", "NA", 7.0, 1.5, " \ufeffLyon\x00 ", "a\r\nb", "\x1b[31mred\x1b[0m"]
    assert list(map(cell_text, cells)) == ["007", "NA", "7", "1.5", "Lyon", "a\nb", "red"]


def test_blanks_flags_and_lists():
    assert parse_cell(Track.column("speed_kmh"), " ") == 60
    assert parse_cell(Track.column("capacity"), "") is None
    assert parse_cell(Track.column("capacity"), 0.0) == 0
    uncertain = Coefficient.column("uncertain")
    flags = [parse_cell(uncertain, cell) for cell in ("YES", "TRUE", 1.0, "No.", 0.0)]
    assert flags == [True, True, True, False, False]
    for word in ("maybe", "-1", "0.1"):
        with pytest.raises(CellError, match="yes, no"):
            parse_cell(uncertain, word)
    nodes, awkward = Line.column("nodes"), ("a;b", "c\\", "d")
    assert parse_cell(nodes, "A; B;\nC;") == ("A", "B", "C")
    assert parse_cell(nodes, format_cell(nodes, awkward)) == awkward
