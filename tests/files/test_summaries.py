"""Rows that are not acts are left out or pointed out, and real acts are left in peace."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("error")

HEADING = "route,calm,strike,snow\n"
BODY = "tram,12,3,8\nbike,15,14,-6\ntaxi,5,2,7\nfoot,4,9,3\n"
ACTS = ["tram", "bike", "taxi", "foot"]


def with_row(row, place):
    return HEADING + (f"{row}\n{BODY}" if place == "top" else BODY + row)


@pytest.mark.parametrize("place", ["top", "bottom"])
@pytest.mark.parametrize(
    "row",
    [
        "Column maximum,15,14,8",
        "BEST:,4,2,-6",
        "Mínimo,4,2,-6",
        "Mittelwert,9,7,3",
        "Median,8.5,6,5",
        "Std dev,5.35,5.60,6.38",
        "Poids,0.5,0.25,0.25",
        "Criteria weights,50%,25%,25%",
        "Direction,1,-1,1",
        "Season,2019,2019,2023",
        "P(state),0.5,0.25,0.25",
        "Wahrscheinlichkeit (%),50,25,25",
    ],
)
def test_a_row_is_left_out_when_its_name_and_numbers_agree(load, row, place):
    with pytest.warns(UserWarning, match="left out") as caught:
        assert list(load(with_row(row, place))) == ACTS
    assert repr(row.split(",")[0]) in str(caught[0].message)
    assert caught[0].filename.endswith("conftest.py")  # the caller's line, and not the library's


def test_several_summaries_on_both_sides(load):
    table = pd.DataFrame([[12, 3, 8], [15, 14, -6], [5, 2, 7]], ACTS[:3], list("xyz"))
    table["Total"] = table.sum(axis=1)
    text = pd.concat([table, table.agg(["mean", "max", "min"])]).to_csv()
    with pytest.warns(UserWarning, match="left out") as caught:
        found = pd.DataFrame(load(text))
    assert (list(found.columns), list(found.index), len(caught)) == (ACTS[:3], list("xyz"), 4)


@pytest.mark.parametrize("place", ["top", "bottom"])
@pytest.mark.parametrize(
    "row",
    [
        "Probability,0.5,0.4,0.3",  # by the name alone
        "weights,3,5,2",
        "#ferry,9,9,9",
        "// ferry,9,9,9",
        "Max,16,15,9",
        "Najlepszy,15,14,8",  # by the numbers alone
        "Keskiarvo,9,7,3",
        "Todennäköisyys,0.5,0.25,0.25",
        "Suunta,1,-1,1",
        "Vuosi,2019,2019,2023",
    ],
)
def test_any_other_doubt_is_pointed_out(load, row, place):
    name = row.split(",")[0]
    with pytest.warns(UserWarning, match=f"kept '{name}' among the acts; .*--ignore"):
        assert name in load(with_row(row, place))
    assert list(load(with_row(row, place), ignore=name)) == ACTS


@pytest.mark.parametrize("place", ["top", "bottom"])
@pytest.mark.parametrize(
    "row",
    ["Max,7,11,2", "Type,9,1,1", "Best,13,4,4", "P,6,4,5", "#7,1,2,3"]
    + ["Total return fund,7,7,6", "stay home,0,0,0", "bond,1,1,1"],
)
def test_real_acts_with_such_names_are_left_in_peace(load, row, place):
    assert len(load(with_row(row, place))) == 5


@pytest.mark.parametrize(
    "text",
    [
        "plan,min,mean,max\na,1,2,3\nb,2,4,6\nc,0,5,10",
        "plan,worst,average,best\na,1,2,3\nb,2,4,6\nc,0,5,10",
        "car,range,weight,year\na,300,900,1999\nb,900,1250,2004\nc,100,1250,2010",
        "plan,x,y,z\nP,0,1,0\nQ,1,0,0\nR,1,1,0",
        "plan,x,y,z\nbluff,0,1,1\nwait,0,-1,1\nsign,1,-1,-1",
        "plan,poor,fair,median\na,1,2,3\nb,2,3,5\nc,1,4,5",
        "plan,x,y,z\n# A,1,5,2\n# B,4,1,3\n# C,2,2,9",
    ],
)
def test_ordinary_tables_keep_every_row_and_column(load, text):
    assert pd.DataFrame(load(text)).shape == (3, 3)


@pytest.mark.sweep
def test_chance_seldom_raises_a_doubt(load):
    rng, doubted = np.random.default_rng(0), 0
    for _ in range(100):
        table = pd.DataFrame(rng.integers(1, 6, rng.integers(3, 8, 2)))
        with warnings.catch_warnings(record=True, action="always") as caught:
            assert len(load(table.rename(index="a{}".format).to_csv())) == len(table)
        doubted += bool(caught)
    assert doubted <= 5


@pytest.mark.parametrize("transpose", [False, True])
def test_a_row_of_probabilities_is_handed_on(whole, transpose):
    rows = [line.split(",") for line in (HEADING + "chance,50%,30%,20%\n" + BODY).splitlines()]
    rows = zip(*rows, strict=True) if transpose else rows
    with pytest.warns(UserWarning, match="left out 'chance'"):
        table = whole("\n".join(map(",".join, rows)), "--transpose" * transpose)
    assert table.probabilities.to_dict() == pytest.approx({"calm": 0.5, "strike": 0.3, "snow": 0.2})
    assert list(table.payoffs.index) == ACTS


def test_two_rows_of_probabilities_need_a_choice(load):
    with pytest.raises(ValueError, match="'Prob \\(Ann\\)', 'Prob \\(Bo\\)' are all .*--ignore"):
        load(HEADING + BODY + "Prob (Ann),0.5,0.3,0.2\nProb (Bo),0.1,0.1,0.8")


@pytest.mark.parametrize(
    "row",
    ["HSD (p=0.05),2,3,1", "CV %,9,8,12", "Mean rank,2,1,3", "Wins,2,1,0", "Weight,5,3,2"]
    + ["upper bound,0.9,0.6,0.3", "Weighted total,30,21,11"],
)
def test_statistics_among_the_acts_are_pointed_out(load, row):
    with pytest.warns(UserWarning, match="kept .* among the acts"):
        assert len(load(with_row(row, "bottom"))) == 5


@pytest.mark.parametrize(
    ("name", "place", "cells"),
    [
        ("Rank", 3, [1, 2, 4, 3]),
        ("Expected profit", 3, [9, 8, 5, 5]),
        ("Best", 3, [12, 15, 7, 9]),
        ("Seed", 0, [7, 7, 3, 3]),
        ("Average", 0, [7.67, 7.67, 4.67, 5.33]),
        ("Kaikki", 3, [7.67, 7.67, 4.67, 5.33]),  # by the numbers alone
    ],
)
def test_statistics_among_the_states_are_pointed_out(load, name, place, cells):
    table = pd.read_csv(io.StringIO(HEADING + BODY), index_col=0)
    table.insert(place, name, cells)
    with pytest.warns(UserWarning, match=f"kept '{name}' among the states"):
        assert name in load(table.to_csv())["tram"]


def test_an_act_that_equals_a_mean_by_chance_is_kept(load):
    with pytest.warns(UserWarning, match="kept 'mean' among the acts"):
        assert len(load("estimator,x,y,z\nmean,1,0,2\ntrimmed,1,0,2\nhuber,1,0,2")) == 3
