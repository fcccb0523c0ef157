"""Every combination of terms and rules, against trying every list in exact arithmetic."""

import random
from fractions import Fraction
from functools import cache
from itertools import combinations

import numpy as np
import pytest

import budgetlib as bl
from tests import large, routes
from tests.clocks import ticking
from tests.committee import Request, losses, requests
from tests.oracle import Exact, Inexact, beliefs, floats, places, small_problems

RULES = ("maximin", "set regret", "minimax")


def close(value):
    return pytest.approx(float(value), abs=1e-9)


def check(problem, truth, rule, request):
    allowed = request.allowed(truth, rule)
    if not allowed:
        with pytest.raises(ValueError, match="keep|drop|fits"):
            bl.shortlist(problem, rule=rule, **request.arguments())
        return
    found = bl.shortlist(problem, rule=rule, **request.arguments())
    kept, least = places(found), min(allowed.values())
    assert kept in allowed and found.optimal and found.regret == close(allowed[kept]), request
    as_short = [loss for other, loss in allowed.items() if len(other) <= len(kept)]
    assert found.lower_bound == close(min(as_short)), request
    if least >= 0 or (rule == "minimax" and request.k is None):
        assert allowed[kept] == least, request
    elif request.k is not None:
        essential = truth.e_admissible if rule == "set regret" else truth.maximal
        assert set(kept) == {*essential, *request.keep}, request
    else:
        assert len(kept) == min(len(other) for other in allowed if allowed[other] < 0), request
    if request.sizes and least >= 0:
        for act in set(kept) - set(request.keep):
            assert allowed.get(tuple(a for a in kept if a != act), np.inf) > least, request
            as_small = [a for a in truth.acts if request.sizes[a] <= request.sizes[act]]
            assert not any(truth.dominates(a, act) for a in as_small if a not in request.drop)


@pytest.mark.sweep
@pytest.mark.parametrize("rule", RULES)
def test_every_combination_agrees_with_brute_force(rule):
    for problem, truth in small_problems(26 if rule == "set regret" else 52):
        for request in requests(truth, rule, 25):
            check(problem, truth, rule, request)


@pytest.mark.sweep
@pytest.mark.parametrize("rule", RULES[:2])
@pytest.mark.parametrize("route", routes.ROUTES)
def test_so_does_the_large_scale_route(rule, route, monkeypatch):
    routes.take(route, monkeypatch)
    for problem, truth in small_problems(26):
        for request in requests(truth, rule, 10, seed=1):
            check(problem, truth, rule, request)


@cache
def costs_with_errors(seed):
    """Five acts, as costs for odd seeds. Four cells may be off, which makes 16 corner tables."""
    draw = random.Random(seed)
    credal, points = beliefs(("vertices", "intervals", "vacuous")[seed % 3], 2, draw)
    payoffs = np.array([[draw.randint(0, 6) for _ in range(2)] for _ in range(5)])
    error = np.zeros(payoffs.shape, dtype=object)
    error.flat[draw.sample(range(10), 4)] = draw.choices((Fraction(1, 2), 1), k=4)
    costs = seed % 2 == 1
    problem = bl.Problem(
        9 - payoffs if costs else payoffs, credal, costs=costs, error=floats(error)
    )
    return problem, Inexact(payoffs, error, points)


@pytest.mark.sweep
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("hard", [False, True])
def test_so_do_costs_and_errors(rule, hard, monkeypatch):
    if hard:
        routes.take("hard", monkeypatch)
    needed_a_dominated_act = 0
    for problem, truth in map(costs_with_errors, range(12)):
        for request in requests(truth, rule, 20):
            check(problem, truth, rule, request)
            allowed = request.allowed(truth, rule)
            best = [set(kept) for kept in allowed if allowed[kept] == min(allowed.values()) >= 0]
            usual = {*truth.maximal, *request.keep}
            needed_a_dominated_act += bool(best) and not any(kept <= usual for kept in best)
    assert needed_a_dominated_act >= 5


@pytest.mark.parametrize("rule", ["maximin", "minimax"])
def test_so_does_a_credal_set_that_has_only_upper(rule):
    for problem, truth in small_problems(6, "subclass"):
        for request in requests(truth, rule, 10):
            check(problem, truth, rule, request)


@pytest.mark.parametrize("rule", RULES[:2])
def test_so_do_nine_acts_that_are_nearly_all_maximal(rule):
    for seed in range(2):
        payoffs = np.random.default_rng(seed).multinomial(
            9, np.ones(3) / 3, 9 - (rule != "maximin")
        )
        problem, truth = bl.Problem(payoffs, bl.credal.vacuous(3)), Exact(payoffs, np.eye(3))
        for request in requests(truth, rule, 60):
            check(problem, truth, rule, request)


@pytest.mark.parametrize("rule", RULES[:2])
def test_a_dominated_act_is_kept_when_its_dominator_is_barred_or_dear(rule):
    acts = {"dam": [9, 1], "small dam": [8, 0], "marsh": [1, 9], "wall": [4, 4]}
    problem = bl.Problem(acts, bl.credal.vacuous(2))
    sizes = {"dam": 5, "small dam": 2, "marsh": 2, "wall": 1}
    for terms in ({"k": 2, "drop": "dam"}, {"k": 2, "keep": "small dam"}, {"k": 4, "sizes": sizes}):
        assert bl.shortlist(problem, rule=rule, **terms).acts == ("small dam", "marsh")


@pytest.mark.sweep
@pytest.mark.parametrize("rule", RULES[:2])
@pytest.mark.parametrize("hard", [False, True])
def test_wherever_time_runs_out_nothing_untrue_is_claimed(rule, hard, monkeypatch):
    if hard:
        routes.take("hard", monkeypatch)
    ticking(monkeypatch)
    unproved = 0
    for problem, truth in small_problems(13):
        for request in requests(truth, rule, 8, seed=2):
            allowed, table = request.allowed(truth, rule), losses(truth, rule)
            for limit in (0, 7, 15, 30, 60) if allowed else ():
                found = bl.shortlist(problem, rule=rule, time_limit=limit, **request.arguments())
                kept = places(found)
                unproved += not found.optimal
                assert found.regret == close(table[kept])
                if request.k is None and found.lower_bound == -np.inf and not found.optimal:
                    assert kept in request._replace(k=99, max_loss=None).allowed(truth, rule)
                    assert table[kept] <= request.max_loss and "not proved shortest" in str(found)
                    continue
                assert kept in allowed
                assert table[kept] < 0 or found.lower_bound <= min(allowed.values()) + 1e-9
                assert not found.optimal or table[kept] <= max(0, min(allowed.values()))
    assert unproved > 20


@pytest.mark.parametrize("family", large.FAMILIES)
@pytest.mark.parametrize("k", [4, 25])
def test_an_integer_program_agrees_on_eighty_acts_with_sizes(family, k):
    problem, table = large.with_table(*family(80, 6, k))
    sizes = np.random.default_rng(k).integers(1, 5, 80).astype(float)
    terms = {"sizes": dict(zip(problem.acts, sizes, strict=True)), "drop": problem.acts[:5]}
    found = bl.shortlist(problem, k, **terms)
    assert found.regret == pytest.approx(large.maximin_loss(table, places(found)))
    assert sizes[list(places(found))].sum() <= k and min(places(found)) >= 5
    if found.regret >= 0:
        assert large.fewest_below(table[5:], found.regret - 1e-9, sizes[5:]) > k
    cheapest = bl.shortlist(problem, max_loss=found.regret, **terms)
    least = large.fewest_below(table[5:], found.regret + 1e-9, sizes[5:])
    assert sizes[list(places(cheapest))].sum() == least


@pytest.mark.parametrize("family", large.FAMILIES)
def test_pruned_minimax_on_terms_agrees_with_every_list(family):
    problem, table = large.with_table(*family(90, 6, 0))
    worst = int(np.argmax(table.max(axis=0)))
    required, barred = (worst + 1) % 90, worst
    others = sorted(set(range(90)) - {required, barred})
    lists = [[required, *pair] for pair in combinations(others, 2)]
    least = min(np.delete(table[kept], kept, axis=1).max(axis=1).min() for kept in lists)
    terms = {"keep": problem.acts[required], "drop": problem.acts[barred]}
    assert bl.shortlist(problem, 3, "minimax", **terms).regret == pytest.approx(least)


def test_the_plain_request_is_checked_too():
    for problem, truth in small_problems(13):
        for k in range(1, len(truth.acts) + 2):
            check(problem, truth, "set regret", Request(k))
