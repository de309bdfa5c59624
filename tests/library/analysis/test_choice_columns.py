"""Surveys with headers of their own."""

import pytest

from file_cases import INPUTS
from railmodal import InputError
from railmodal._analysis.estimation.choice_table import read_choice_table


def read(tmp_path, text):
    (tmp_path / "survey.csv").write_text(text)
    return read_choice_table(tmp_path / "survey.csv")


def test_a_column_of_choices_and_another_word_for_road():
    table = read_choice_table(INPUTS / "choice-column" / "survey.csv")
    assert table.observations.rail.tolist() == [1, 0, 1, 0, 1, 0]
    assert table.observations.attribute("road", "cost").tolist() == [14, 11, 12, 12, 15, 10]
    assert "'1' in 'mode' was taken for rail" in table.warnings[0].cause


def test_named_modes_units_and_rows_that_cannot_be_used(tmp_path):
    text = "Choice,Time train (min),Time truck (h)\nTrain,90,2\nbarge,1,1\ntruck,30,1\ntruck,,1\n"
    seen = read(tmp_path, text).observations
    assert (seen.rail.tolist(), seen.attribute("rail", "time").tolist()) == ([1, 0], [1.5, 0.5])
    assert [note[-3:] for note in seen.notes[1:]] == [" 1.", " 1."]


def test_modes_that_the_file_does_not_name_are_not_guessed(tmp_path):
    with pytest.raises(InputError, match="choose the columns in the window"):
        read(tmp_path, "choice,price_A,price_B\nA,1,2\nB,2,1\n")
