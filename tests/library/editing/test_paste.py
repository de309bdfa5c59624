import pytest
from hypothesis import given
from hypothesis import strategies as st

import cases
from railmodal._editing.further_columns import editable_columns
from railmodal._editing.paste import block_text, plan_paste, read_block

BASE = cases.scenario("break-of-gauge")


def paste(table, text, top=0, **where):
    rows = range(top, len(BASE.rows(table)))
    columns = editable_columns(BASE, table)
    return plan_paste(BASE, table, read_block(text), rows=rows, columns=columns, **where)


@pytest.mark.parametrize(
    ("text", "block"),
    [
        ("", []),
        ("\r\n", [[""]]),
        ("a\tb\r\nc\t\r\n", [["a", "b"], ["c", ""]]),
        ("a\rb", [["a"], ["b"]]),
        ("1\n\n2\n\n\n", [["1"], [""], ["2"]]),
        ('"two\nlines"\t"say ""x"""\n', [["two\nlines", 'say "x"']]),
        ('"Big" yard\t5" pipe\n"open\tx', [['"Big" yard', '5" pipe'], ['"open', "x"]]),
    ],
)
def test_reads_what_spreadsheets_put_on_the_clipboard(text, block):
    assert read_block(text) == block


@given(st.lists(st.lists(st.text("a1,\t\n\"'=-ł "), min_size=2, max_size=2), max_size=3))
def test_a_copied_block_reads_back(rows):
    block = [*rows, ["last", "row"]]
    assert read_block(block_text(block)) == block


def test_a_name_is_not_copied_as_a_formula_but_a_negative_number_stays_one():
    assert block_text([["=1+1", "-0,5"]]) == "'=1+1\t-0,5\n"


@pytest.mark.parametrize(
    ("text", "decimal", "values"),
    [
        ("1.234\n2,5", ".", [1234, 2.5]),
        ("1,234\n2.5", ",", [1234, 2.5]),
        ("1,234\n7", ".", [1234, 7]),
    ],
)
def test_the_block_settles_its_decimal_mark_before_the_locale_does(text, decimal, values):
    assert [cell[2] for cell in paste("demand", text, left=3, decimal=decimal).cells] == values


def test_a_block_repeats_down_a_selection_that_it_fits():
    assert [cell[2] for cell in paste("demand", "1\n2", left=3, selected_rows=4).cells] == [
        1,
        2,
    ] * 2
    assert len(paste("demand", "1\n2", left=3, selected_rows=3).cells) == 2


def test_headers_choose_the_columns_and_keys_the_rows():
    planned = paste("tracks", "Length (km)\tID\towner\n5\tJC\tSNCF\n6\tXY\t\n7\tJC\t\n")
    assert (planned.new_rows, planned.new_columns) == (2, ["owner"])
    lengths = [(index, value) for index, name, value in planned.cells if name == "length_km"]
    assert lengths == [(3, 5), (5, 6), (6, 7)]


def test_headers_without_the_key_fill_from_the_cursor_down():
    assert paste("demand", "road_price\n5\n", top=2).cells == [(2, "road_price", 5)]


def test_data_that_resembles_a_header_is_data():
    planned = paste("coefficients", "value\trail\tprice\t\t0.5\nmode\troad\tprice\t\t0.5")
    assert planned.cells[0] == (0, "name", "value")


def test_what_does_not_fit_is_reported():
    too_many = paste("nodes", "x\n" * 50_001)
    assert too_many.cells == [] and "at most 50,000 rows" in too_many.notes[0]
    assert "beyond the last column" in paste("products", "a\tb\t1\tc").notes[0]
    assert "column 3" in paste("products", "id\tname\t\nx\ty\tz").notes[0]


@pytest.mark.parametrize(("text", "decimal"), [("6.000\n13.000", "."), ("6,000\n13,000", ",")])
@pytest.mark.parametrize("left", [3, 5])
def test_a_lone_column_that_reads_both_ways_is_asked_about(text, decimal, left):
    assert paste("demand", text, left=left, decimal=decimal).doubt.text == text[:5]
    other = "." if decimal == "," else ","
    answered = paste("demand", text, left=left, decimal=other, sure=True)
    assert [cell[2] for cell in answered.cells] == [6000, 13000]


def test_a_unit_in_a_pasted_header_is_converted_or_stops_the_paste():
    daily = paste("tracks", "Capacity (trains/day)\tLength (ft)\n40\t1000")
    assert [cell[1:] for cell in daily.cells] == [("length_km", 0.3048), ("capacity", 14600)][::-1]
    assert "365 days a year" in daily.notes[0]
    boxes = paste("demand", "Tonnes (TEU)\n40")
    assert (boxes.cells, "one TEU" in boxes.notes[0]) == ([], True)
