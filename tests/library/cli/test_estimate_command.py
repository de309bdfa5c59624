import csv
import json
import math

import pytest
import xlsxwriter

import cases
from railmodal._cli.main import run_command as main

HEADER = ["rail", "road", "rail_price", "road_price"]
# Rail's odds halve with every 2.5 more in price, from 2 to 1 at equal prices.
TONNES = [HEADER, [2000, 1000, 10.5, 10.5], [700, 700, 12.5, 10], [300, 600, 15, 10]]


def text_of(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows)


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *options, status=0):
        table, out = tmp_path / "table.csv", tmp_path / "out.json"
        table.write_bytes(content if isinstance(content, bytes) else content.encode())
        assert main(["estimate", str(table), "--json", str(out), *options]) == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(out.read_text()) | {"text": printed.out}

    return run


def values(answer, key="value"):
    return {row["name"]: row[key] for row in answer["coefficients"]}


def test_the_published_fit_of_the_dutch_train_survey(run):
    units = {"price": 2.20371 / 100, "time": 1 / 60, "change": 1, "comfort": 1}
    rows = [["rail", "road", *(f"{mode}_{name}" for name in units for mode in ("rail", "road"))]]
    with cases.outside_file("data", "mlogit-train.csv").open() as file:
        for row in csv.DictReader(file):
            amounts = [
                float(row[f"{n}_{trip}"]) * unit for n, unit in units.items() for trip in "AB"
            ]
            rows.append([*(int(row["choice"] == trip) for trip in "AB"), *amounts])
    answer = run(text_of(rows), "--no-constant")
    assert values(answer) == pytest.approx(
        {"price": 0.06735804, "time": 1.72055142, "change": 0.32634094, "comfort": 0.94572555},
        rel=1e-5,
    )
    assert list(values(answer, "std_error").values()) == pytest.approx(
        [0.003393252, 0.160351702, 0.059489152, 0.064945464], rel=1e-5
    )
    assert (answer["errors"], answer["warnings"]) == ("classical", [])


@pytest.mark.parametrize(
    "content",
    [
        text_of(TONNES),
        text_of(TONNES, "\t").encode("utf-16"),
        text_of(TONNES, ";").replace(".", ",").replace("2000", "2.000"),
        "Survey 2024\n\n" + text_of([["Rail", " ROAD", "Rail Price", "roadPrice"], *TONNES[1:]]),
        text_of([["railway", *HEADER], *(["Łódź", *row] for row in TONNES[1:])]).encode("cp1250"),
        text_of([*TONNES, [0, 0, 1, 2]]),
    ],
    ids=["clean", "utf-16", "decimal comma", "title and case", "other column", "empty flow"],
)
def test_tonnes_give_disutilities_with_robust_errors(run, content):
    answer = run(content)
    assert values(answer) == pytest.approx({"constant": -math.log(2), "price": math.log(2) / 2.5})
    assert answer["errors"] == "robust"
    assert "tonnes are not independent" in answer["text"]


def test_a_workbook_is_searched_for_its_table(run, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "book.xlsx") as book:
        book.add_worksheet("Notes").write(0, 0, "About")
        sheet = book.add_worksheet("Flows")
        for number, row in enumerate(TONNES):
            sheet.write_row(number + 2, 1, row)
    assert values(run((tmp_path / "book.xlsx").read_bytes())) == values(run(text_of(TONNES)))


def test_separation_is_valid_json_with_a_warning(run):
    answer = run(text_of([HEADER, *([int(p < 5), int(p >= 5), p, 0] for p in range(10))]))
    assert values(answer, "std_error") == {"constant": None, "price": None}
    assert answer["warnings"][0].startswith("separation")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([], "table.csv"),
        ([HEADER], "no rows"),
        ([["train", "road"], [1, 0]], "lacks the column 'rail' or 'road'"),
        ([["rail", "road", "rail_time"], [1, 0, 2]], "column rail_time: it has no partner"),
        ([[*HEADER, "rail_price"], [1, 0, 2, 3, 4]], "duplicate"),
        ([*TONNES, [1, 0, "n/a", 3]], "row 5, column rail_price: 'n/a'"),
        ([*TONNES, [1, 0, "", 3]], "row 5, column rail_price: it is empty"),
        ([*TONNES, [-1, 0, 2, 3]], "row 5, column rail: -1 is negative"),
        ([*TONNES, [3000, 2300, 38, 30.5]], "row 5: the last row is the total"),
    ],
)
def test_faults_are_named(run, rows, message):
    assert message in run(text_of(rows), status=2)


def test_an_ambiguous_number_needs_the_decimal_mark(run):
    content = text_of([HEADER, ["1,500", 500, 1, 1], [300, 300, 2, 1]], ";")
    assert "ambiguous" in run(content, status=2)
    assert values(run(content, "--decimal", "point"))["price"] == pytest.approx(math.log(3))
