"""Answers do not depend on the payoffs' units or origin, nor values on any order."""

import numpy as np
import pytest

import budgetlib as bl
from tests.oracle import POLYTOPES, RULES, floats, small_problems

CLASSICAL = (bl.maximal, bl.e_admissible, bl.interval_dominance, bl.gamma_maximin, bl.gamma_maximax)
CASES = 2 * len(POLYTOPES)


def answers(problem):
    """Every rule's acts, and then every rule's loss."""
    lists = [bl.greedy_subset(problem, 2)]
    lists += [bl.shortlist(problem, k, rule) for k in (1, 2, 3) for rule in RULES]
    acts = [rule(problem) for rule in CLASSICAL] + [each.acts for each in lists]
    acts += [list(bl.optimal_subsets(problem, 2, rule)) for rule in RULES]
    acts += [bl.hurwicz(problem, 0.5), list(bl.cover_graph(problem, 0).edges)]
    acts += [bl.nested_subset(problem, 2), bl.extent_subset(problem, 2)]
    return acts, np.array([bl.set_regret(problem, ["a1", "a2"])] + [each.regret for each in lists])


@pytest.fixture(scope="module")
def originals():
    problems = [problem for problem, _ in small_problems(CASES)] + [bl.problems.six_acts()]
    return [(problem, *answers(problem)) for problem in problems]


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("scale", "shift"),
    [(1e-9, 0), (1e-8, -1e-6), (1e15, 0), (1e16, 0), (1, -10), (1, 1e12), (0.1, 1e6 / 3)],
)
def test_units_and_origin_change_no_answer(originals, scale, shift):
    for problem, acts, losses in originals:
        moved_acts, moved = answers(bl.Problem(problem.payoffs * scale + shift, problem.credal))
        assert moved_acts == acts
        assert moved / scale == pytest.approx(losses, abs=1e-8)
        assert (np.sign(moved) == np.sign(losses)).all()


def test_adding_one_gamble_to_every_act_changes_no_regret(originals):
    for problem, *_ in originals:
        moved = bl.Problem(problem.payoffs + 1000 * np.arange(len(problem.states)), problem.credal)
        assert bl.e_admissible(moved) == bl.e_admissible(problem)
        assert moved.regret.to_numpy() == pytest.approx(problem.regret.to_numpy(), abs=1e-9)
        assert all(
            bl.shortlist(moved, 2, r).acts == bl.shortlist(problem, 2, r).acts for r in RULES
        )


def test_reordering_acts_and_states_changes_no_value():
    random = np.random.default_rng(0)
    for problem, truth in small_problems(CASES):
        acts, states = map(random.permutation, problem.payoffs.shape)
        credal = bl.credal.from_vertices(floats(truth.points)[:, states])
        for mixed in (
            bl.Problem(problem.payoffs.iloc[acts, states], credal),
            bl.Problem(problem.payoffs.iloc[acts], problem.credal),
        ):
            for rule in CLASSICAL:
                assert set(rule(mixed)) == set(rule(problem))
            for subset in (bl.maximin_subset, bl.minimax_subset):
                assert subset(mixed, 2).regret == pytest.approx(subset(problem, 2).regret)
