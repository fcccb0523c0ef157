"""``given`` against Bayes' rule on the exact vertices."""

import pickle
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

import budgetlib as bl
from budgetlib.credal import inequalities
from budgetlib.credal.base import with_states
from tests import oracle
from tests.benchmarks import instances
from tests.oracle import POLYTOPES, Exact, floats, names, places

YEAR = bl.credal.from_counts({"dry": 4, "wet": 3, "flood": 1})
DIE = bl.credal.from_counts(dict.fromkeys([1, 2, 3], 2))


def cases(kind, count, weights=(0, 0, 1, 1, 3)):
    for seed in range(count):
        draw = random.Random(seed)
        size = 3 + seed % 2
        credal, points = oracle.beliefs(kind, size, draw)
        likelihood = [draw.choice(weights) for _ in range(size)]
        posteriors = oracle.conditioned(points, likelihood)
        if posteriors:
            yield credal.given(floats(likelihood)), posteriors, draw
        else:
            with pytest.raises(ValueError, match="no distribution .* allows this evidence"):
                credal.given(floats(likelihood))


def check_expectations(given, posteriors):
    gambles = np.random.default_rng(0).integers(-3, 4, (20, given.dimension))
    expected = (gambles @ floats(posteriors).T).max(axis=1)
    assert given.upper(gambles) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize("kind", POLYTOPES)
def test_expectations_and_vertices(kind):
    for given, posteriors, _ in cases(kind, 20):
        check_expectations(given, posteriors)
        corners = floats(oracle.extreme(posteriors)).round(9).tolist()
        assert sorted(given.vertices().round(9).tolist()) == sorted(corners)


@pytest.mark.parametrize("kind", ["inequalities", "flat"])
def test_without_vertices(kind, monkeypatch):
    monkeypatch.setattr(inequalities, "corners", lambda limits, most: None)
    for given, posteriors, _ in cases(kind, 20):
        check_expectations(given, posteriors)


@pytest.mark.sweep
@pytest.mark.parametrize("kind", POLYTOPES)
@pytest.mark.parametrize(
    "weights", [(0, 0, 1, 1, 3), (0, 1, Fraction(1, 10**30), Fraction(3, 10**30))]
)
def test_every_rule_works_on_the_result(kind, weights):
    for given, posteriors, draw in cases(kind, 6, weights):
        check_expectations(given, posteriors)
        rows = [[draw.uniform(0, 4) for _ in range(given.dimension)] for _ in range(5)]
        problem, truth = bl.Problem(rows, given), Exact(rows, posteriors)
        assert bl.maximal(problem) == names(truth.maximal)
        assert bl.e_admissible(problem) == names(truth.e_admissible)
        assert places(bl.shortlist(problem, 2)) in truth.decisions(2, "maximin")
        assert bl.set_regret(problem, ["a1", "a2"]) == pytest.approx(truth.set_regret((0, 1)))
        listed = bl.Problem(rows, bl.credal.from_vertices(floats(posteriors)))
        assert dict(bl.extents(problem)) == pytest.approx(dict(bl.extents(listed)), abs=1e-8)
        assert bl.nested_subset(problem, 2) == bl.nested_subset(listed, 2)


def test_a_set_with_too_many_vertices_agrees_with_the_fractional_program():
    gambles, A, b = instances.inequalities(6, 30, 40, seed=0)
    event = np.arange(30) < 7
    given = bl.credal.from_inequalities(A, b).given(event)
    cone = {"A_ub": A - b[:, None], "b_ub": 0 * b, "A_eq": [event * 1], "b_eq": [1]}
    assert given.upper(gambles) == pytest.approx(
        [-linprog(-f * event, **cone).fun for f in gambles]
    )
    assert set(bl.e_admissible(problem := bl.Problem(gambles, given))) <= set(bl.maximal(problem))


def test_likelihoods_too_faint_for_linear_programs_are_refused():
    credal = bl.credal.from_inequalities(np.eye(40), np.full(40, 0.1))
    with pytest.raises(ValueError, match="too small for this credal set"):
        credal.given(np.append(1, np.full(39, 1e-20)))


def test_conditioning_is_not_the_claim_that_a_state_is_impossible():
    dry, wet, flood = bl.credal.probabilities(["dry", "wet", "flood"])
    claims = [dry >= flood, wet >= 0.2]
    assert bl.credal.from_constraints(claims, dry == 0).upper([0, 0, 1]) == 0
    given = bl.credal.from_constraints(claims).given(["wet", "flood"])
    assert given.upper([0, 0, 1]) == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    "evidence",
    [
        ["flood", "wet"],
        {"wet", "flood"},
        pd.Index(["wet", "flood"]),
        (state for state in ("wet", "flood")),
        [0, 1, 1],
        np.array([False, True, True]),
        {"flood": 0.2, "dry": 0, "wet": 0.2},
        pd.Series({"flood": 7, "dry": 0, "wet": 7}),
    ],
)
def test_every_form_of_evidence_reads_the_same(evidence):
    given = pickle.loads(pickle.dumps(YEAR.given(evidence)))
    assert given.states == YEAR.states
    assert (given.lower([9, 0, 1]), given.upper([9, 0, 1])) == pytest.approx((1 / 6, 1 / 2))


def test_names_that_are_single_default_or_numbers():
    assert YEAR.given("wet").vertices().tolist() == [[0, 1, 0]]
    assert bl.credal.vacuous(3).given(["s1", "s3"]).upper([1, 9, 2]) == 2
    assert DIE.given([1, 3]).upper([0, 1, 0]) == 0


def test_two_pieces_of_evidence_multiply():
    twice = YEAR.given([1, 2, 3]).given(["dry", "flood"])
    assert twice.vertices() == pytest.approx(YEAR.given([1, 0, 3]).vertices())


@pytest.mark.parametrize(
    ("credal", "evidence", "cause"),
    [
        (YEAR, ["fog"], "unknown state 'fog'"),
        (YEAR, {"wet": 1}, "do not match"),
        (YEAR, [1, 2], "each of 3 states.*name the states"),
        (YEAR, [1, -1, 0], "'wet' .* negative"),
        (YEAR, [1, np.nan, 0], "finite"),
        (YEAR, [0, 0, 0], "no distribution"),
        (YEAR, [], "no distribution"),
        (YEAR, pd.Series(["wet", "fog"]), "unknown state 'fog'"),
        (YEAR, None, "names of the states still possible"),
        (YEAR, bl.credal.probabilities(3)[0] == 0, "belongs in from_constraints"),
        (YEAR.given("wet"), "dry", "no distribution"),
        (DIE, [1, 2, 3], "could name the states or be a likelihood"),
        (bl.credal.from_intervals([0.7, 0.2, 0.1, 0], [1] * 4), "s4", "no distribution"),
    ],
)
def test_bad_evidence_is_refused(credal, evidence, cause):
    with pytest.raises(ValueError, match=cause):
        credal.given(evidence)


def updated(credal, *runs):
    for likelihood, times in runs:
        for _ in range(times):
            credal = credal.given(likelihood)
    return credal


def test_a_long_chain_of_evidence_does_not_underflow():
    there_and_back = updated(bl.credal.precise([0.5, 0.5]), ([0.1, 0.9], 400), ([0.9, 0.1], 400))
    assert there_and_back.upper([1, 0]) == pytest.approx(0.5, abs=1e-10)


@pytest.mark.parametrize("kind", POLYTOPES)
def test_evidence_too_unlikely_for_a_float_still_counts(kind):
    for seed in range(6):
        draw = random.Random(seed)
        credal, points = oracle.beliefs(kind, 3, draw)
        likelihood = [draw.choice([1, Fraction(1, 10**99), Fraction(2, 10**99)]) for _ in range(3)]
        given = updated(credal, (floats(likelihood), 5))
        check_expectations(given, oracle.conditioned(points, [x**5 for x in likelihood]))
        assert given.maximiser([1, 2, 0]) in given


def test_a_posterior_pickled_without_logarithms_still_updates():
    old = YEAR.given([1, 2, 3])
    del old.log_likelihood
    assert repr(pickle.loads(pickle.dumps(old)).given([3, 0, 1])) == repr(YEAR.given([1, 0, 1]))


def test_names_given_later_survive_updates_and_leave_the_original_alone():
    plain = bl.credal.vacuous(3).given([1, 1, 2])
    named = with_states(plain, ("x", "y", "z"))
    assert named.given(["x", "y"]).given("y").upper({"z": 3, "y": 2, "x": 1}) == 2
    assert plain.states is None and plain.given("s1").states is None
