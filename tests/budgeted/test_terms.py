"""What a user may type as terms, what is refused, and what the shortlist then prints."""

import pickle
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import budgetlib as bl
from budgetlib.budgeted.rule_table import RULES
from budgetlib.budgeted.rules import shortlist_on
from tests.oracle import small_problem

RULE_NAMES = ["'maximin'", "'minimax'", "'set regret'", *(repr(rule.name) for rule in RULES[3:])]
FIVE = bl.problems.five_acts()
SIZES = {"a1": 0.1, "a2": 0.2, "a3": 0.3, "a4": 0.25, "a5": 0}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "k must be given, or max_loss"),
        ({"k": 2, "max_loss": 1}, "k or max_loss, not both"),
        ({"k": 1, "keep": ["a1", "a2"]}, "keep names 2 acts, which is more than k = 1"),
        ({"k": 0.3, "keep": ["a1", "a2"]}, "more than k = 1"),
        ({"k": 2, "keep": "a1", "drop": ["a2", "a1"]}, "'a1' is in both keep and drop"),
        ({"k": 2, "keep": "a9"}, "keep: unknown act 'a9'"),
        ({"k": 2, "drop": [0]}, "drop: unknown act '0'"),
        ({"k": 2, "drop": FIVE.acts}, "drop bars every act"),
        ({"max_loss": 0.5, "drop": "a2"}, "at most 0.5: the acts in drop leave a loss of at least"),
        ({"max_loss": -9, "drop": "a5"}, "no allowed list"),
        ({"max_loss": np.nan}, "max_loss must be a number"),
        ({"max_loss": "2"}, "max_loss must be a number"),
        ({"k": 2, "sizes": [1] * 5}, "sizes must be a dict or a Series"),
        ({"k": 2, "sizes": {"a1": 1}}, "no size for act 'a2'"),
        ({"k": 2, "sizes": SIZES | {"a6": 1}}, "sizes: unknown act 'a6'"),
        ({"k": 2, "sizes": pd.Series([1, 2], ["a1", "a1"])}, "duplicate act name 'a1'"),
        *(({"k": 2, "sizes": SIZES | {"a2": s}}, "size of act 'a2'") for s in (-1, np.nan, "1")),
        ({"k": 2, "sizes": SIZES | {"a2": np.inf}}, "to bar an act, use drop"),
        ({"k": -1, "sizes": SIZES}, "k must be their largest total"),
        ({"k": 0.05, "sizes": SIZES, "drop": "a5"}, "no act fits in k = 0.05.*takes 0.1"),
        ({"k": 0.4, "sizes": SIZES, "keep": ["a2", "a3"]}, "keep takes 0.5, which is more"),
        ({"k": 2, "sizes": SIZES, "rule": "minimax"}, "no method for sizes"),
        ({"k": 2, "keep": "a1", "rng": 0}, "rng cannot be combined"),
        ({"k": 2, "rule": "set regret", "rng": 0}, "rng cannot be combined"),
        (
            {"k": 2, "rule": "set_regret"},
            f"choose {', '.join(RULE_NAMES[:-1])} or {RULE_NAMES[-1]}$",
        ),
    ],
)
def test_a_refusal_names_its_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        bl.shortlist(FIVE, **arguments)


def test_set_regret_says_what_it_needs_of_a_credal_set():
    with pytest.raises(ValueError, match="vertices"):
        bl.shortlist(small_problem(0, "subclass")[0], 1, "set regret")


def test_names_come_in_any_container():
    expected = bl.shortlist(FIVE, 2, keep=("a5",))
    assert "a5" in expected.acts
    for keep in ("a5", {"a5"}, ["a5", "a5"], np.array(["a5"]), pd.Index(["a5"]), iter(["a5"])):
        assert bl.shortlist(FIVE, 2, keep=keep, drop=None) == expected
    numbered = bl.Problem({10: [1, 0], 20: [0, 1]}, bl.credal.vacuous(2))
    assert bl.shortlist(numbered, 1, keep=20, sizes=pd.Series([1, 1], [20, 10])).acts == ("20",)


@pytest.mark.parametrize("k", [0.3, Fraction(3, 10), np.float64(0.3)])
def test_with_sizes_k_is_a_total_and_rounding_is_forgiven(k):
    assert bl.shortlist(FIVE, k, sizes=pd.Series(SIZES)[::-1]).acts == ("a1", "a2")


def test_the_print_states_the_terms():
    found = bl.shortlist(FIVE, 0.5, keep="a1", drop=["a4", "a3"], sizes=SIZES)
    assert str(found).splitlines()[1:3] == [
        "Maximin loss 1.4 (proved optimal on these terms)",
        "Terms: with a1; without a3, a4; total size 0.3 of at most 0.5",
    ]
    assert str(bl.shortlist(FIVE, max_loss=2)).endswith("Terms: a loss of at most 2")
    hurried = str(bl.shortlist(FIVE, 2, time_limit=0, keep="a5"))
    assert "(not proved optimal; no allowed list of this length beats 0)" in hurried
    assert str(bl.shortlist(FIVE, 2, "set regret")).splitlines()[1].startswith("Set regret ")


def test_terms_survive_a_pickle_and_can_be_asked_again():
    found = pickle.loads(pickle.dumps(bl.shortlist(FIVE, 0.5, sizes=SIZES, drop="a3")))
    assert shortlist_on(FIVE, found.terms, found.rule) == found
    again = shortlist_on(FIVE, replace(found.terms, drop=("a1", "a3")), found.rule)
    assert again == bl.shortlist(FIVE, 0.5, sizes=SIZES, drop=["a1", "a3"]) != found


@pytest.mark.parametrize(("huge", "unit"), [(1e13, 1), (1e15, 1), (1e11, 0.01), (1e12, 1 / 3)])
def test_a_huge_size_lets_nothing_else_into_the_budget(huge, unit):
    sizes = dict.fromkeys(FIVE.acts, unit) | {"a5": huge}
    assert bl.shortlist(FIVE, huge, sizes=sizes, keep="a5").acts == ("a5",)
    assert len(bl.shortlist(FIVE, huge + unit, sizes=sizes, keep="a5")) == 2


def test_huge_sizes_that_differ_a_little_are_told_apart():
    sizes = dict.fromkeys(FIVE.acts, 1e13 + 2) | {"a3": 1e13}
    assert bl.shortlist(FIVE, 1e13, sizes=sizes).acts == ("a3",)
    assert bl.shortlist(FIVE, max_loss=6, sizes=sizes).acts == ("a3",)
