"""Of the lists whose loss is small enough, the one with the least shortfall (chapter 22).

The ``cases`` are one distribution, which weights the states, or a table of distributions, which
count equally. This file makes the table of shortfalls, and ``kmedian.py`` searches it.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import combinations
from math import comb

import numpy as np

from budgetlib.engine.budget import Answer, Budget, Question
from budgetlib.engine.clock import Deadline, OutOfTime
from budgetlib.engine.dominance import undominated
from budgetlib.engine.kmedian import Median
from budgetlib.engine.maximin import LONGEST_SWEEP, MaximinTable, losses_of
from budgetlib.engine.regrets import Beliefs, Regrets
from budgetlib.inputs import Floats, Indices

SMALL_ACTS = 16  # up to here, and up to this many entries in all, every list is tried at once
SMALL_ENTRIES = 2**18
MOST_TRIES = 30  # lists that are judged in the look for a tie
MOST_PAIRS = 5_000  # a tie is looked for only while kept acts times all acts is at most this
MOST_ENTRIES = 2_000_000  # and that number times the states is at most this


def shortfalls(regrets: Regrets, acts: Indices, cases: Floats) -> Floats:
    """How far each act trails the best of all acts in each case, times the case's weight."""
    top = regrets.payoffs.max(axis=0)
    if cases.ndim == 1:
        return (top - regrets.payoffs[acts]) * cases

    def behind(rows: Indices | slice) -> Floats:
        # All terms have one sign, so no digits cancel. Unlike @, einsum adds them in the same
        # order on every processor, which keeps the choice among equal lists the same.
        return np.einsum("as,cs->ac", top - regrets.payoffs[rows], cases)

    best = np.min([behind(part).min(axis=0) for part in regrets.batches(len(regrets))], axis=0)
    if regrets.precision.hides_a_gap(best.max()):
        regrets.precision.refuse()
    return (behind(acts) - best).clip(0) / len(cases)


def shortfall(regrets: Regrets, kept: Indices, cases: Floats) -> float:
    """How far the best kept act trails the best of all acts, on average over the cases."""
    total = shortfalls(regrets, kept, cases).min(axis=0).sum()
    return float(regrets.tidy(total))


def best_of_few(regrets: Regrets, k: int, cases: Floats, goal: float | None) -> Answer | None:
    """Try every list under maximin, or give None if they are too many, or none is allowed."""
    count = len(regrets)
    if count > SMALL_ACTS or comb(count, min(k, count // 2)) * k * len(cases) > SMALL_ENTRIES:
        return None
    lists, table = _lists(count, k), regrets.block(regrets.everyone, regrets.everyone)
    losses = losses_of(table, lists)
    least = losses.min()
    allowed = regrets.within(losses, max(least, 0)) if goal is None else losses < goal
    if not allowed.any():
        return None
    totals = shortfalls(regrets, regrets.everyone, cases)[lists[allowed]].min(axis=1).sum(axis=1)
    best = np.flatnonzero(allowed)[regrets.first_least(totals)]
    return Answer(np.unique(lists[best]), losses[best], True, least)


@cache
def _lists(count: int, k: int) -> Indices:
    """Every list of at most k acts, the shortest first, made up to k by repeating an act."""
    lists = (kept for size in range(1, k + 1) for kept in combinations(range(count), size))
    return np.array([kept + kept[:1] * (k - len(kept)) for kept in lists])


def least_shortfall(
    regrets: Regrets,
    question: Question,
    cases: Floats,
    table: type[MaximinTable],
    start: Indices,
    deadline: Deadline,
) -> tuple[Indices, bool]:
    """The best list with a loss below the question's goal, and whether that is proved.

    The search sets out from ``start``. The list is empty if none that is allowed was found.
    """
    goal = np.inf if question.goal is None else question.goal
    kept = start if table.loss(regrets, start) < goal else start[:0]
    timed = regrets.until(deadline)
    with suppress(OutOfTime):
        acts = regrets.everyone
        if not question.sized and goal >= 0:
            acts = np.union1d(start, _contenders(timed, question.budget, cases))
        gaps, budget = shortfalls(timed, acts, cases), question.budget.among(acts)
        columns = table(timed.among(acts), np.searchsorted(acts, start))
        median = Median(gaps, budget, columns, goal, regrets.precision.margin, deadline)
        try:
            if len(kept):
                median.accept(np.searchsorted(acts, kept).tolist())
            median.search()
            median.drop_redundant(np.searchsorted(acts, question.required))
        finally:
            kept = acts[median.best]
        if len(kept) and regrets.precision.hides_a_gap(median.total(median.best)):
            regrets.precision.refuse()
        return kept, True
    return kept, False


def _contenders(regrets: Regrets, budget: Budget, cases: Floats) -> Indices:
    """All but the acts that another allowed act beats in every case, and also dominates."""
    allowed = np.flatnonzero(budget.sizes < np.inf)
    both = replace(regrets.among(allowed), credal=_WithCases(regrets.credal, cases))  # type: ignore[arg-type]
    return np.union1d(allowed[undominated(both, LONGEST_SWEEP)], np.flatnonzero(budget.sizes != 1))


class _WithCases:
    """The hull of a credal set and the cases, as far as ``undominated`` needs it."""

    def __init__(self, credal: Beliefs, cases: Floats) -> None:
        self.credal, self.cases, self.landmarks = credal, cases, credal.landmarks
        self.dimension, self.vectorised = credal.dimension, credal.vectorised

    def upper_rows(self, stack: Floats) -> Floats:
        in_cases = stack[:, self.cases > 0] if self.cases.ndim == 1 else stack @ self.cases.T
        return np.maximum(self.credal.upper_rows(stack), in_cases.max(axis=1))


def cheap_to_find_a_tie(regrets: Regrets, length: int) -> bool:
    """Is ``has_tie`` quick enough, on a list of this length, to be asked whenever it is printed?"""
    pairs = length * len(regrets)
    return pairs <= MOST_PAIRS and pairs * regrets.credal.dimension <= MOST_ENTRIES


def has_tie(regrets: Regrets, question: Question, table: type[MaximinTable], kept: Indices) -> bool:
    """Does adding or exchanging one act leave the loss below the goal? A no proves nothing."""
    goal = np.inf if question.goal is None else question.goal
    columns, tries = table(regrets, kept), MOST_TRIES
    for out in (-1, *np.setdiff1d(kept, question.required)):  # at first, none goes out
        others = kept[kept != out]
        on_offer = question.budget.after(others).affordable()
        on_offer[kept] = False
        while on_offer.any() and tries:
            covers = columns.known_columns() < goal
            on_offer &= covers[:, ~covers[others].any(axis=0)].all(axis=1)
            if on_offer.any():
                tries -= 1
                if columns.evaluate(np.append(others, on_offer.argmax()), goal) < goal:
                    return True
    return False
