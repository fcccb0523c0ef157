"""Regrets on demand, by position: e[i, j] is the upper expectation of a_j - a_i.

If the payoffs may be off, the rival j is taken at its best and our act i at its worst.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import ArrayLike

from budgetlib.engine.clock import NEVER, Deadline
from budgetlib.engine.decimals import common_denominator
from budgetlib.engine.linear import games, lp
from budgetlib.engine.precision import RELATIVE_TOLERANCE, ROUNDING, Precision, typing_error
from budgetlib.inputs import Floats, Indices

BATCH_ENTRIES = 2**17  # 1 MB of payoffs stays in the cache; smaller batches cost more calls
SLOW_BATCH = 128  # gambles between looks at the clock, when each is a call of its own
MANY_STATES = 200  # past this, a table of states by states is too large for one linear program
SAMPLED_EVENTS = 16
STRIP_ENTRIES = 2**20
ROUND_ENTRIES = 2**14  # regrets between two chances to let a well-answered act go


class Beliefs(Protocol):
    """What the engine asks of a credal set. ``credal/base.py`` explains each method."""

    dimension: int
    vectorised: bool

    def upper_rows(self, stack: Floats) -> Floats: ...
    def maximisers(self, stack: Floats) -> Floats: ...
    def landmarks(self) -> Floats: ...
    def vertices(self) -> Floats: ...
    def linear_form(self) -> tuple[Floats, Floats]: ...


class Lead(NamedTuple):
    """A rival against the best of some kept acts."""

    lead: float  # the most by which the rival can be ahead
    distribution: Floats  # where it is so far ahead
    weights: Floats  # the mixture of the kept acts that holds it to that


@dataclass(frozen=True)
class Regrets:
    """Computes any part of the regret table, and stores none of it."""

    payoffs: Floats  # more is better, and ``origin`` has been taken from each
    origin: float
    error: Floats | None  # how far each payoff may be off
    credal: Beliefs
    precision: Precision
    deadline: Deadline = NEVER

    @classmethod
    def of(
        cls, payoffs: Floats, error: Floats | float, credal: Beliefs, precision: Precision
    ) -> Self:
        """Move an ordinary table's payoffs next to zero, where floats are densest."""
        errors = np.broadcast_to(error, payoffs.shape) if np.count_nonzero(error) else None
        if not precision.ill_scaled:
            origin = float(payoffs.max())
            return cls(precision.difference(payoffs, origin), origin, errors, credal, precision)
        if precision.places is not None:
            # Any events would do: their upper probabilities show the vertices' denominators.
            events = np.random.default_rng(0).integers(2, size=(SAMPLED_EVENTS, credal.dimension))
            chances = np.append(credal.upper_rows(events.astype(float)), credal.landmarks())
            denominator = 10**precision.places * common_denominator(chances)
            precision = replace(precision, denominator=denominator)
        return cls(payoffs, 0.0, errors, credal, precision)

    def __len__(self) -> int:
        return len(self.payoffs)

    @property
    def everyone(self) -> Indices:
        """The position of every act."""
        return np.arange(len(self))

    @cached_property
    def low(self) -> Floats:
        """Each act's payoffs at their worst."""
        return self.payoffs if self.error is None else self.payoffs - self.error

    @cached_property
    def high(self) -> Floats:
        """Each act's payoffs at their best."""
        return self.payoffs if self.error is None else self.payoffs + self.error

    def among(self, acts: Indices) -> Self:
        """The same regrets for some of the acts, renumbered from 0."""
        error = None if self.error is None else self.error[acts]
        return replace(self, payoffs=self.payoffs[acts], error=error)

    def until(self, deadline: Deadline) -> Self:
        """The same regrets, on which any work raises ``OutOfTime`` once ``deadline`` has passed."""
        return self if deadline is self.deadline else replace(self, deadline=deadline)

    def batches(self, count: int, width: int = 1) -> Iterator[slice]:
        """Cut ``count`` jobs of ``width`` gambles each into pieces that fit in the cache."""
        gambles = BATCH_ENTRIES // self.credal.dimension if self.credal.vectorised else SLOW_BATCH
        step = max(1, gambles // max(1, width))
        for start in range(0, count, step):
            self.deadline.check()
            yield slice(start, start + step)

    # One regret, and then ways to get many. ``kept`` and ``rivals`` index the acts.

    def gains(self, kept: Any, rivals: Any) -> tuple[Floats, Floats | None]:
        """The gambles a_j - a_i and, in an ill-scaled table, a bound on their rounding."""
        return self._gains(kept, rivals, self.payoffs[rivals])

    def _gains(self, kept: Any, rivals: Any, theirs: Floats) -> tuple[Floats, Floats | None]:
        ours, precision = self.payoffs[kept], self.precision
        errors = 0 if self.error is None else self.error[kept] + self.error[rivals]
        if not precision.ill_scaled:
            return (theirs - ours if self.error is None else theirs - ours + errors), None
        gains = precision.difference(theirs, ours)
        rounding = ROUNDING * (np.abs(gains) + errors)
        if precision.places is None:
            rounding += (typing_error(ours) + typing_error(theirs)) * (gains != 0)
        return (gains if self.error is None else precision.difference(gains, -errors)), rounding

    def _upper(self, gambles: Floats, rounding: Floats | None = None) -> Floats:
        if rounding is not None:
            least, most = self._upper(gambles - rounding), self._upper(gambles + rounding)
            return self.precision.midpoint(least, most, self.precision.denominator)
        stack = gambles.reshape(-1, self.credal.dimension)
        return self.credal.upper_rows(stack).reshape(gambles.shape[:-1])

    def row(self, act: int) -> Floats:
        """One whole row of e, with -inf where the act meets itself."""
        parts = [self._upper(*self.gains(act, part)) for part in self.batches(len(self))]
        values = np.concatenate(parts)
        values[act] = -np.inf
        return values

    def pairs(self, kept: Indices, rivals: Indices) -> Floats:
        """The entries e[kept[0], rivals[0]], e[kept[1], rivals[1]], and so on."""
        values = np.empty(len(kept))
        for part in self.batches(len(kept)):
            values[part] = self._upper(*self.gains(kept[part], rivals[part]))
        return values

    def block(self, kept: ArrayLike, rivals: ArrayLike) -> Floats:
        """Some rows and columns of e, with -inf where an act meets itself."""
        rows, columns = np.asarray(kept), np.asarray(rivals)
        table = np.empty((len(rows), len(columns)))
        for across in self.batches(len(columns)):
            theirs = self.payoffs[columns[across]]  # copied once, for all the rows
            for down in self.batches(len(rows), len(theirs)):
                gains, rounding = self._gains(rows[down, None], columns[across], theirs)
                table[down, across] = self._upper(gains, rounding)
        table[rows[:, None] == columns] = -np.inf
        return table

    def strips(self, kept: Indices, rivals: Indices) -> Iterator[Floats]:
        """The same block, a few whole columns at a time, so that memory stays small."""
        step = max(1, STRIP_ENTRIES // max(1, len(kept)))
        for start in range(0, len(rivals), step):
            yield self.block(kept, rivals[start : start + step])

    def worst_answered(self, kept: Indices, count: int) -> tuple[Indices, Floats]:
        """Some acts left out, with the regret of their best answers: at least the ``count`` worst.

        A few acts answered in full set a floor. Any act that falls below it is let go.
        """
        rivals = np.delete(self.everyone, kept)
        threats = np.full(len(rivals), np.inf)
        floor, done = -np.inf, 0
        while done < len(kept) and len(rivals):
            batch = kept[done : done + max(1, ROUND_ENTRIES // len(rivals))]
            threats = np.minimum(threats, self.block(batch, rivals).min(axis=0))
            worth_a_floor = len(batch) < len(kept) and 8 * count < len(rivals)
            if done == 0 and worth_a_floor:
                sample = self.strips(kept, rivals[self.largest(threats, 2 * count)])
                floor = np.sort(np.concatenate([strip.min(axis=0) for strip in sample]))[-count]
            standing = threats >= floor - 2 * self.precision.margin(floor)
            rivals, threats = rivals[standing], threats[standing]
            done += len(batch)
        return rivals, threats

    # Each act by itself.

    def upper_each(self, gambles: Floats) -> Floats:
        """The upper expectation of each row."""
        values = np.empty(len(gambles))
        for part in self.batches(len(gambles)):
            rounding = ROUNDING * np.abs(gambles[part]) if self.precision.ill_scaled else None
            values[part] = self._upper(gambles[part], rounding)
        return values

    def uppers(self) -> Floats:
        """Each act's upper expectation, less ``origin``."""
        return self.upper_each(self.high)

    def lowers(self) -> Floats:
        """Each act's lower expectation, less ``origin``."""
        return -self.upper_each(-self.low)

    # One distribution for all the kept acts at once.

    def under(self, p: Floats, rival: int, at_least: bool = False) -> Floats:
        """Each act's regret against ``rival`` if p is true, with -inf for the rival itself.

        With ``at_least``, a lower bound will do where rounding leaves a regret in doubt.
        """
        gains, rounding = self.gains(slice(None), rival)
        values = gains @ p
        if rounding is not None:
            least, most = values - rounding @ p, values + rounding @ p
            denominator = self.precision.denominator
            values = least if at_least else self.precision.midpoint(least, most, denominator)
        values[rival] = -np.inf
        return values

    @cached_property
    def linear_form(self) -> tuple[Floats, Floats]:
        """The credal set's own, worked out once."""
        return self.credal.linear_form()

    def max_lead(self, rival: int, kept: Indices) -> Lead:
        """The largest, over the credal set, of the rival's lead over the best of ``kept``."""
        self.deadline.check()
        gains, rounding = self.gains(kept, rival)
        if rounding is None:
            return self._lead_in_floats(gains) or self._lead_in_fractions(gains, 0)
        with suppress(ArithmeticError):
            if (found := self._lead_in_floats(gains)) and self._is_proved(found, gains, rounding):
                return found
        return self._lead_in_fractions(gains, rounding)

    def _is_proved(self, found: Lead, gains: Floats, rounding: Floats) -> bool:
        """Each side's strategy bounds the lead. Do they meet, with no huge terms that cancel?"""
        least = (gains @ found.distribution).min()
        most = float(self._upper(found.weights @ gains))
        most_rounded = float(self._upper(found.weights @ (gains + rounding)))
        allowed = RELATIVE_TOLERANCE * abs(found.lead)
        gap = np.ptp([least, found.lead, most])
        cancelled = max(most_rounded - most, float(found.weights @ rounding @ found.distribution))
        return bool(gap <= self.precision.margin(least) / 2 and max(gap, cancelled) <= allowed)

    def _lead_in_floats(self, gains: Floats) -> Lead | None:
        """By linear programming, unless the credal set's own numbers are too far apart for it."""
        if self.credal.dimension > MANY_STATES and self.credal.vectorised:
            return Lead(*games.max_min_in_floats(gains, self._maximisers))
        points, limits = self.linear_form
        if not lp.well_scaled(limits):
            return None
        lead, x, weights = lp.max_min(gains @ points.T, limits, points.sum(axis=1))
        return Lead(lead, x @ points, weights / weights.sum())

    def _lead_in_fractions(self, gains: Floats, rounding: Floats | float) -> Lead:
        if self.precision.denominator:
            lead, p, weights = games.max_min(gains, self._maximisers, as_typed=True)
            bound = (weights @ (rounding * p)).sum()  # the best replies were found in floats
            self.precision.require_small(bound, lead, exact=True)
        else:
            least, p, _ = games.max_min(gains - rounding, self._maximisers)
            most, _, weights = games.max_min(gains + rounding, self._maximisers)
            lead = float(self.precision.midpoint(least, most))
        if self.precision.ill_scaled and lead < 0:
            # A huge payoff can shrink a real deficit until it would pass for a tie.
            lead = min(lead, -2 * self.tolerance)
        return Lead(lead, p, weights)

    def _maximisers(self, stack: Floats) -> Floats:
        self.deadline.check()
        return self.credal.maximisers(stack)

    # Comparing results.

    @property
    def tolerance(self) -> float:
        """A regret closer to zero than this is zero."""
        return self.precision.tolerance

    def within(self, values: Floats | float, level: Floats | float) -> Any:
        """Which values are at most ``level``, or count as equal to it?"""
        return values <= level + self.precision.margin(level)

    def just_above(self, level: float) -> float:
        """What a value must be strictly below, to count as at most ``level``."""
        above = np.nextafter(level + self.precision.margin(level), np.inf)
        return min(above, -self.tolerance) if level < 0 else above

    def first_least(self, values: Floats) -> Any:
        """The first position, down each column, that ties for the smallest value."""
        return self.within(values, values.min(axis=0)).argmax(axis=0)

    def largest(self, values: Floats, count: int) -> Indices:
        """The positions of the ``count`` largest values. Earlier positions win ties."""
        if count == 0:
            return np.arange(0)
        edge = np.partition(values, -count)[-count]
        above = ~self.within(values, edge)
        tied = ~above & self.within(-values, -edge)
        return np.append(np.flatnonzero(above), np.flatnonzero(tied))[:count]

    def require_clear(self, loss: float) -> None:
        """Refuse a least loss so large that rounding, and not the payoffs, chose the list."""
        if not self.precision.hides_a_gap(loss):
            return
        # So large a regret needs an act that is far from the others, on one side or both.
        middle = np.median(self.payoffs, axis=0)
        far = np.maximum(self.high - middle, middle - self.low).max(axis=1) > abs(loss) / 3
        large, rest = np.flatnonzero(far), np.flatnonzero(~far)
        ties = 0
        for strip in chain(self.strips(self.everyone, large), self.strips(large, rest)):
            ties += np.sum(np.abs(strip - loss) <= self.precision.margin(loss))
            if ties > 1:
                self.precision.refuse()

    def tidy(self, values: Floats | float) -> Any:
        """Results as they are shown to the user."""
        return self.precision.tidy(values)
