"""The maximin rule: the adversary picks a rival, and then we answer it (chapters 5 and 6).

A rival's *threat* is the regret of our best answer to it, and a list's loss is the worst
threat. The loss is at most alpha exactly when the kept acts cover every act, where i covers j
if e[i, j] <= alpha.

This file makes a first list, and holds the table e for ``search.py``. ``kcenter.py`` chooses
the levels alpha, and ``cover/`` tests each of them for a cover.
"""

from functools import cache, lru_cache, reduce
from itertools import combinations
from math import comb

import numpy as np

from budgetlib.engine.budget import Answer, Budget
from budgetlib.engine.dominance import best_dominator
from budgetlib.engine.losses import maximin_loss, maximin_worst_case
from budgetlib.engine.regrets import Regrets
from budgetlib.inputs import Floats, Indices

MOST_ENUMERATED_ACTS, MOST_LISTS = 32, 2000  # up to here, trying every list beats a search
MOST_INITIAL_COLUMNS = 40  # with no more acts than this, every column is known from the start
LONGEST_SWEEP = 1000  # maximal acts; past this, dominated acts are weeded out of each list instead
CACHED_REGRETS = 2**24  # 128 MB


def clear_winner(regrets: Regrets, k: int) -> Answer | None:
    """The best list of at most k maximal acts, or None if the search must decide.

    Ties are left to the search too, so that the answer never depends on the route.
    """
    cheap = len(regrets) <= MOST_ENUMERATED_ACTS and regrets.credal.vectorised
    if not cheap or regrets.precision.ill_scaled:
        return None
    table = regrets.block(regrets.everyone, regrets.everyone)
    dominators = (table < -regrets.tolerance).sum(axis=0) - 1  # each act meets itself at -inf
    maximal = np.flatnonzero(dominators == 0)
    size = min(k, len(maximal))
    if comb(len(maximal), size) > MOST_LISTS:
        return None
    lists = maximal[_subsets(len(maximal), size)]
    losses = losses_of(table, lists)
    best = losses.argmin()
    if np.count_nonzero(regrets.within(losses, losses[best])) > 1:
        return None
    return Answer.proved(lists[best], losses[best])


def losses_of(table: Floats, lists: Indices) -> Floats:
    """The maximin loss of each row of ``lists``, from the whole regret table."""
    return table.take(lists.T, axis=0).min(axis=0).max(axis=1)  # the first axis is the quickest


@cache
def _subsets(count: int, size: int) -> Indices:
    return np.array(list(combinations(range(count), size)))


def farthest_first(
    regrets: Regrets, budget: Budget, required: Indices, goal: float
) -> tuple[Indices, Indices, Floats]:
    """Keep the worst threat that we can afford, until every threat is below ``goal``.

    This is Gonzalez's farthest-first traversal. It also gives the rivals that are neither
    dominated by a kept act nor below the goal, and their threats.
    The worst threat of all is always a maximal act.
    """
    kept: list[int] = []
    rivals, threats = regrets.everyone, np.full(len(regrets), np.inf)
    for act in required:
        kept.append(act)
        rivals, threats = _answered(regrets, act, rivals, threats, goal)
    while (threats >= goal).any():
        act = _worst(regrets, budget.after(kept), rivals, threats if kept else regrets.uppers())
        if act is None:
            break
        kept.append(act)
        rivals, threats = _answered(regrets, act, rivals, threats, goal)
    return np.array(kept), rivals, threats


def _answered(
    regrets: Regrets, act: int, rivals: Indices, threats: Floats, goal: float
) -> tuple[Indices, Floats]:
    """The rivals that still matter once ``act`` is kept too, and their threats."""
    threats = np.minimum(threats, regrets.block([act], rivals)[0])
    standing = (threats >= min(goal, -regrets.tolerance)) & (rivals != act)
    return rivals[standing], threats[standing]


def _worst(regrets: Regrets, budget: Budget, rivals: Indices, threats: Floats) -> int | None:
    """The affordable rival with the largest threat, if any is affordable."""
    affordable = budget.sizes[rivals] <= budget.total
    if not affordable.any():
        return None
    worst = int(rivals[affordable][regrets.first_least(-threats[affordable])])
    if regrets.precision.ill_scaled:  # a huge threat can tie with its dominator's
        return best_dominator(regrets, worst, rivals[affordable])
    return worst


def padded(regrets: Regrets, maximal: Indices, k: int) -> tuple[Indices, float]:
    """The best k acts and their loss, when fewer are maximal. Needs ``k < len(regrets)``.

    The maximal acts give the best answers, so the spare places go to the worst threats.
    """
    spare = k - len(maximal)
    rivals, threats = regrets.worst_answered(maximal, spare + 1)
    kept = np.append(maximal, rivals[regrets.largest(threats, spare)])
    return kept, float(regrets.tidy(np.sort(threats)[-spare - 1]))


class MaximinTable:
    """The table e as the search sees it: a row for each act, and a column for each rival."""

    loss = staticmethod(maximin_loss)
    worst_case = staticmethod(maximin_worst_case)

    def __init__(self, regrets: Regrets, start: Indices) -> None:
        self.regrets = regrets
        self.row = lru_cache(max(len(start), CACHED_REGRETS // len(regrets)))(regrets.row)
        self.rivals = regrets.everyone if len(regrets) <= MOST_INITIAL_COLUMNS else start
        self.maximal: set[int] = set()
        self.store = self.columns = np.empty((len(regrets), 0))

    @staticmethod
    def threat(regrets: Regrets, rival: int, kept: Indices) -> float:
        """What the adversary gets by picking this rival."""
        return regrets.block(kept, [rival]).min()

    def known_columns(self) -> Floats:
        """The columns of the rivals that have mattered so far."""
        new = self.rivals[self.columns.shape[1] :]
        if len(new):
            self.add(self.regrets.block(self.regrets.everyone, new))
        return self.columns

    def add(self, new: Floats) -> None:
        """Take in some columns. The store has room to spare, so that it is seldom copied."""
        known = self.columns.shape[1]
        width = known + new.shape[1]
        if width > self.store.shape[1]:
            self.store = np.empty((len(new), 2 * width))
            self.store[:, :known] = self.columns
        self.store[:, known:width] = new
        self.columns = self.store[:, :width]

    def fill(self, rows: list[int], budget: Budget) -> Indices:
        """Spend the rest of the budget on the worst threats."""
        if len(self.regrets) > LONGEST_SWEEP:
            rows = list(dict.fromkeys(self._undominated(act, budget) for act in rows))
        threats = reduce(np.minimum, map(self.row, rows), np.full(len(self.regrets), np.inf))
        while True:
            standing = np.flatnonzero(threats >= -self.regrets.tolerance)
            act = _worst(self.regrets, budget.after(rows), standing, threats[standing])
            if act is None:
                return np.array(rows)
            rows.append(act)
            threats = np.minimum(threats, self.row(act))

    def _undominated(self, act: int, budget: Budget) -> int:
        """The act, or a dominator that is no larger. A required act stays."""
        if budget.sizes[act] > 0 and act not in self.maximal:
            no_larger = np.flatnonzero(budget.sizes <= budget.sizes[act])
            act = best_dominator(self.regrets, act, no_larger)
            self.maximal.add(act)
        return act

    def evaluate(self, rows: Indices, alpha: float) -> float:
        """The list's loss. Each kept act's worst rival at alpha or above gets a column."""
        table = np.array([self.row(act) for act in rows])
        # A regret computed twice can differ by a solver's error. Hold on to one value.
        self.known_columns()[rows] = table[:, self.rivals]
        threats, answers = table.min(axis=0), self.regrets.first_least(table)
        missed = threats >= alpha
        for answer in np.unique(answers[missed]):
            group = np.flatnonzero(missed & (answers == answer))
            worst = group[self.regrets.first_least(-threats[group])]
            self.rivals = np.append(self.rivals, worst)
        return threats.max()
