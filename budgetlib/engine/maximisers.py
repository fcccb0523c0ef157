"""Find what is best for each of many gambles: the best of some points, or of a run of states."""

import numpy as np

from budgetlib.inputs import Floats, Indices

CACHE_ENTRIES = 2**16  # a product this large stays in the processor's cache
FEWEST_GAMBLES = 32  # a matrix product takes at least this many, however many the points


def best_points(stack: Floats, points: Floats) -> Floats:
    """For each gamble, the point under which its expectation is largest."""
    best = np.empty(len(stack), dtype=int)
    for part in _batches(stack, points):
        best[part] = (stack[part] @ points.T).argmax(axis=1)
    return points[best]


def best_values(stack: Floats, points: Floats) -> Floats:
    """For each gamble, that largest expectation."""
    values = np.empty(len(stack))
    for part in _batches(stack, points):
        values[part] = (points @ stack[part].T).max(axis=0)
    return values


def _batches(stack: Floats, points: Floats) -> list[slice]:
    step = max(FEWEST_GAMBLES, CACHE_ENTRIES // len(points))
    return [slice(start, start + step) for start in range(0, len(stack), step)]


def best_in_runs(stack: Floats, order: Indices, first: Indices, last: Indices) -> Indices:
    """For each gamble and run r, the best of the states ``order[first[r] : last[r] + 1]``.

    This is the sparse table method for range queries. Windows double in width, and a run is
    covered by two of the widest that fit in it. Earlier states win ties. A p-box's focal sets
    are such runs.
    """
    best_first = np.argsort(-stack, axis=1, kind="stable")
    ranks = best_first.argsort(axis=1)[:, order]  # the best rank in the window from each state on
    found, lengths, width = np.empty((len(stack), len(first)), dtype=int), last - first + 1, 1
    while width <= lengths.max():
        fit = (width <= lengths) & (lengths < 2 * width)
        found[:, fit] = np.minimum(ranks[:, first[fit]], ranks[:, last[fit] - width + 1])
        ranks, width = np.minimum(ranks[:, :-width], ranks[:, width:]), 2 * width
    return np.take_along_axis(best_first, found, axis=1)
