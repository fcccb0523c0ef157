"""Credal sets given by a list of distributions."""

from functools import cached_property
from typing import Any

import numpy as np

from budgetlib.credal.base import Polytope
from budgetlib.engine.linear.vertices import extreme_points
from budgetlib.engine.maximisers import best_points, best_values
from budgetlib.inputs import Floats, Names, distribution, distributions, labelled, numbers


class Hull(Polytope):
    """Every mixture of some points. A linear function peaks at one of them."""

    def __init__(self, points: Floats, states: Names | None = None) -> None:
        self.points, self.states, self.dimension = points, states, points.shape[1]

    def upper_rows(self, stack: Floats) -> Floats:
        return best_values(stack, self.points)

    def maximisers(self, stack: Floats) -> Floats:
        return best_points(stack, self.points)

    def linear_form(self) -> tuple[Floats, Floats]:
        return self.points, np.empty((0, len(self.points)))

    @cached_property
    def _vertices(self) -> Floats:
        return extreme_points(self.points)

    def vertices(self) -> Floats:
        """The points that are not mixtures of the others."""
        return self._vertices.copy()


def from_vertices(points: Any) -> Polytope:
    """The mixtures of some distributions: their convex hull.

    See :doc:`Chapter 2 <02_credal_sets>`.

    Parameters
    ----------
    points : table
        A distribution in each row. A DataFrame's columns name the states.

    Returns
    -------
    Polytope

    Raises
    ------
    ValueError
        If a row is not a distribution, to within the rounding of its type.

    Examples
    --------
    >>> bl.credal.from_vertices([[0.5, 0.5], [0.75, 0.25]]).upper([4, 0])
    3.0
    """
    points, states = labelled(points)
    rows = numbers(points, "vertices")
    if rows.ndim != 2 or not rows.size:
        raise ValueError(f"vertices must be a non-empty table, one a row, not shape {rows.shape}")
    return Hull(distributions(rows, points, "vertex"), states)


def precise(p: Any) -> Polytope:
    """The set that holds one distribution.

    See :doc:`Chapter 2 <02_credal_sets>`.

    Parameters
    ----------
    p : list, dict or Series
        The probability of each state. A dict or a Series names the states.

    Returns
    -------
    Polytope

    Raises
    ------
    ValueError
        If ``p`` is not a distribution, to within the rounding of its type.

    Examples
    --------
    >>> bl.credal.precise([0.25, 0.75]).lower([4, 8])
    7.0
    """
    point, states = distribution(p, "the distribution")
    return Hull(point[None], states)
