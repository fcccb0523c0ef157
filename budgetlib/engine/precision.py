"""How finely the payoffs of one table can be compared in floating point.

In an ordinary table every regret is right to a tiny part of the payoffs' range, and one
tolerance serves. A table is *ill-scaled* when its range dwarfs its finest differences, as with
cents beside billions, or -1e15 for "forbidden". There each result is worked out twice, with
rounding pushed first one way and then the other, and is refused if the two disagree by enough
to matter.
"""

from dataclasses import dataclass
from typing import Any, NoReturn, Self

import numpy as np

from budgetlib.engine.decimals import common_denominator, decimal_places, nearest_multiple
from budgetlib.inputs import Floats, Names, noise_floor

RELATIVE_TOLERANCE = 1e-12
ROUNDING = 1e-14  # the most that arithmetic moves a term of an expectation, relative to the term
USUAL_ROUNDING = 4e-15  # more than it does in practice, in a set that needs no linear program
DIGITS = 13  # a result is shown to this many significant figures of the payoffs' range
SAMPLE = 32  # this many extreme acts, and as many others, are searched for fine differences
ILL_SCALED = 1e3  # a range this many times wider than the finest difference suggests is ill-scaled
MANY_STEPS = 1e9  # and so is a range with more than this many steps of the last decimal place
LARGEST_RELATIVE_ERROR = 1e-6  # a result that may be off by less than this share is good enough


@dataclass(frozen=True)
class Precision:
    """The tolerance of one table, and the checks that an ill-scaled one needs."""

    spread: float  # the range of the payoffs
    tolerance: float  # results closer together than this are equal
    places: int | None  # the payoffs' decimal places, if they are short decimals
    ill_scaled: bool = False
    smallest_gap: float = 0.0  # the finest difference between two payoffs
    largest_cell: str = ""  # the largest payoff, for messages
    denominator: int = 0  # every regret is a multiple of 1 / denominator, unless this is 0

    @classmethod
    def of(cls, payoffs: Floats, error: Floats | float, acts: Names, states: Names) -> Self:
        """Look at a table, in the user's own numbers."""
        top, bottom, largest_error = payoffs.max(), payoffs.min(), np.asarray(error).max()
        spread = float(top - bottom + 2 * largest_error) or 1.0
        places = decimal_places(np.append(payoffs, error) if largest_error else payoffs)
        gaps = _gaps(payoffs, spread)
        # The closest two of n even draws are about 1 / n**2 of their range apart.
        expected = float(np.square(np.isfinite(gaps).sum(axis=0)).sum())
        gap = float(gaps.min(initial=np.inf))
        ill_scaled = bool(expected) and spread > ILL_SCALED * gap * expected
        if places is not None and spread * 10**places > MANY_STEPS:
            # Two regrets can differ by a cent, although no two payoffs in one state do.
            step = _common_step(payoffs, places)
            if MANY_STEPS * step < spread < step / (100 * USUAL_ROUNDING):
                ill_scaled, gap = True, min(gap, step)
        if not ill_scaled:
            # Payoffs far from zero were rounded before we saw them; forgive that, within reason.
            rounding = min(4 * np.spacing(max(top, -bottom)), LARGEST_RELATIVE_ERROR * spread)
            return cls(spread, float(max(RELATIVE_TOLERANCE * spread, rounding)), places)
        act, state = np.unravel_index((np.abs(payoffs) + error).argmax(), payoffs.shape)
        cell = f"act {acts[act]!r} in state {states[state]!r}, {payoffs[act, state]:.15g}"
        tolerance = RELATIVE_TOLERANCE * min(spread, ILL_SCALED * gap)
        if places is None:
            tolerance = max(tolerance, min(4 * typing_error(payoffs).max(), gap / 1000))
        return cls(spread, float(tolerance), places, True, gap, cell)

    def difference(self, first: Floats, second: Floats | float) -> Floats:
        """Subtract payoffs, exactly if they are short decimals."""
        return nearest_multiple(first - second, 10**self.places) if self.places else first - second

    def margin(self, level: Floats | float) -> Any:
        """How close to ``level`` a result must be, to count as equal to it."""
        if not self.ill_scaled:
            return self.tolerance
        return self.tolerance + self._rounding_at(np.where(np.isinf(level), 0, level))

    def _rounding_at(self, level: Any) -> Any:
        return np.minimum(RELATIVE_TOLERANCE * np.abs(level), USUAL_ROUNDING * self.spread)

    def midpoint(self, least: Floats | float, most: Floats | float, denominator: int = 0) -> Any:
        """The value that lies between two close estimates. If it could be zero, it is zero.

        It is exact if it is known to be a multiple of 1 / ``denominator``.
        """
        value, bound = (most + least) / 2, np.abs(most - least) / 2
        self.require_small(bound, value, exact=bool(denominator))
        estimate = np.where(np.abs(value) <= bound, 0.0, value)
        if not denominator:
            return estimate
        exact = nearest_multiple(value, denominator)
        return np.where(np.abs(exact - value) <= bound * USUAL_ROUNDING / ROUNDING, exact, estimate)

    def blend(self, weight: float, first: Floats, second: Floats) -> Floats:
        """``weight * first + (1 - weight) * second``, even where two huge terms cancel."""
        first, second = weight * first, (1 - weight) * second
        if not self.ill_scaled:
            return first + second
        total, rounding = first + second, ROUNDING * (np.abs(first) + np.abs(second))
        denominator = self.denominator * common_denominator(np.array([weight]))
        return self.midpoint(total - rounding, total + rounding, denominator)

    def require_small(self, bound: Any, value: Any, exact: bool) -> None:
        """Refuse a value whose rounding ``bound`` matters. An ``exact`` one can bear more."""
        harmless = max(self.smallest_gap / (20 if exact else 1000), noise_floor(self.spread))
        if np.any(bound > np.maximum(harmless, LARGEST_RELATIVE_ERROR * np.abs(value))):
            self.refuse()

    def hides_a_gap(self, level: float) -> bool:
        """Could results that tie with ``level`` differ by a real difference in the payoffs?"""
        return self.ill_scaled and abs(level) < np.inf and self.matters(self._rounding_at(level))

    def matters(self, difference: float) -> bool:
        """Is this more than a hundredth of an ill-scaled table's finest difference?"""
        return self.ill_scaled and difference > max(
            self.smallest_gap / 100, noise_floor(self.spread)
        )

    def require_apart(self, level: float, others: Floats) -> None:
        """Refuse an answer that hangs on whether one of ``others`` is above or below ``level``."""
        if self.hides_a_gap(level) and (np.abs(others - level) <= self.margin(level)).any():
            self.refuse()

    def refuse(self) -> NoReturn:
        """Say which payoff is too large, and what to do."""
        raise ValueError(
            f"the payoff of {self.largest_cell}, is so large that floating point loses "
            f"differences of {self.smallest_gap:.3g} beside it, and the answer hangs on those; "
            'leave that act out, or, if the number only stands for "forbidden", use one of size '
            f"{1e9 * self.smallest_gap:.0e}, or round all the payoffs to multiples of "
            f"{10 ** np.ceil(np.log10(self.spread) - 12):g}"
        )

    def tidy(self, values: Floats | float) -> Any:
        """Remove rounding noise from results, so that 0 is 0 and 1.4 is 1.4."""
        if self.ill_scaled:  # each result has digits of its own
            noise = self._rounding_at(np.abs(values).clip(self.tolerance, self.spread))
            unit = 10.0 ** (1 - np.floor(np.log10(noise))).clip(0, 300)
            rounded = np.where(np.abs(values) * unit < 1e15, np.round(values * unit) / unit, values)
        else:
            rounded = np.round(values, min(300, DIGITS - int(np.floor(np.log10(self.spread)))))
        return np.where(np.abs(values) <= self.tolerance, 0.0, rounded)


def typing_error(payoffs: Floats) -> Floats:
    """How far each float may be from the number that was meant. Whole numbers are exact."""
    return np.where(payoffs == np.round(payoffs), 0, np.spacing(np.abs(payoffs)) / 2)


def _common_step(payoffs: Floats, places: int) -> float:
    """The largest number of which all these decimals are multiples, leaving aside huge ones."""
    ordinary = payoffs[np.abs(payoffs) < 2**53 / 10**places]
    return float(np.gcd.reduce(np.round(ordinary * 10**places).astype(np.int64))) / 10**places


def _gaps(payoffs: Floats, spread: float) -> Floats:
    """The steps between the sorted payoffs of each state, with infinity for those too small."""
    if len(payoffs) > 2 * SAMPLE:
        totals = payoffs @ np.ones(payoffs.shape[1])
        ends = np.argpartition(totals, [SAMPLE // 2, -SAMPLE // 2])  # either end may be the best
        chosen = [*ends[: SAMPLE // 2], *ends[-SAMPLE // 2 :]]
        payoffs = np.vstack([payoffs[chosen], payoffs[:: len(payoffs) // SAMPLE]])
    ordered = np.sort(payoffs, axis=0)
    gaps = ordered[1:] - ordered[:-1]
    real = gaps > np.maximum(noise_floor(spread), 2 * np.spacing(np.abs(ordered[1:])))
    return np.where(real, gaps, np.inf)
