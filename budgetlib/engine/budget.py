"""What a search is asked and what it answers: a budget, a question, and a list by position."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from budgetlib.engine.decimals import decimal_places
from budgetlib.inputs import Flags, Floats, Indices

SLACK = 1e-12  # rounding moves a sum of sizes by less than this share of it


def slack(sizes: Floats, total: float) -> float:
    """By how much a sum of sizes may exceed ``total``, so that 0.1 and 0.2 fit in 0.3.

    However large the total, that is less than any real difference between two sums.
    """
    sizes = sizes[(sizes > 0) & (sizes < np.inf)]
    places = decimal_places(np.append(sizes, total))
    step = sizes.min(initial=np.inf) / 100 if places is None else 10.0**-places
    return min(SLACK * total, step / 4)


@dataclass(frozen=True)
class Budget:
    """Rows may be taken while their ``sizes`` add up to at most ``total``.

    To take any k rows, every size is 1. A row that is already paid for has size 0, and
    one that is barred has an infinite size.
    """

    sizes: Floats
    total: float

    @classmethod
    def of(cls, k: int, rows: int) -> Self:
        """Any k of so many rows."""
        return cls(np.ones(rows), k)

    def among(self, rows: Indices | Flags) -> Self:
        """The same total, for some of the rows, renumbered from 0."""
        return type(self)(self.sizes[rows], self.total)

    def up_to(self, total: float) -> Self:
        """The same sizes, with another total."""
        return replace(self, total=total)

    def spent(self, rows: ArrayLike) -> float:
        """What these rows take together."""
        return float(self.sizes.take(np.asarray(rows, dtype=int)).sum())

    def after(self, rows: ArrayLike) -> Self:
        """What is left once these rows are paid for."""
        return type(self)(self.sizes, self.total - self.spent(rows))

    def affordable(self) -> Flags:
        """Which rows fit, each by itself?"""
        return self.sizes <= self.total

    def most_rows(self) -> int:
        """The largest number of rows that fit together."""
        return int(np.searchsorted(np.sort(self.sizes).cumsum(), self.total, side="right"))


@dataclass(frozen=True)
class Question:
    """Spend the budget for the least loss or, given a goal, spend the least to get below it."""

    budget: Budget
    required: Indices
    sized: bool = False  # the user gave sizes
    max_loss: float | None = None  # as the user gave it
    goal: float | None = None  # what a loss must be strictly below, to count as at most that
    cases: Floats | None = None  # over which to make the shortfall least
    trim: bool = True  # once the loss is negative, leave the rest of the budget unspent

    @property
    def plain(self) -> bool:
        """Is a number of acts all that is asked?"""
        return not self.sized and self.goal is None and bool((self.budget.sizes == 1).all())


class Answer(NamedTuple):
    """A list by position, with what a ``Shortlist`` says of it."""

    kept: Indices
    loss: float
    optimal: bool
    lower_bound: float

    @classmethod
    def proved(cls, kept: Indices, loss: float) -> "Answer":
        """A list that none can beat."""
        return cls(kept, loss, True, loss)
