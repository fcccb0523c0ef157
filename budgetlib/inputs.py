"""Turn what a user typed into checked arrays and names, and say what is wrong with it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]
Names = tuple[str, ...]

SLACK = 1e-12  # how far rounding may carry a probability past a bound
SUM_SLACK = 1e-9  # how far from 1 rounding may carry a distribution's sum


def numbers(values: Any, what: str) -> Floats:
    """Copy values into a float array, so that later edits by the caller change nothing."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("complex numbers cannot be ranked")
        return np.array(values, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{what} must be numbers, in rows of equal length: {error}") from None


def noise_floor(largest: Any) -> Any:
    """Less than this, beside ``largest``, was left by arithmetic such as 0.1 + 0.2 - 0.3.

    Beside a huge number, small ones are more likely to be meant, so the limit stops growing.
    """
    return 1e-12 * np.minimum(largest, 1000)


def rounding(values: Any) -> float:
    """How far from 1 the rounding of a short type, such as float32, can carry a sum."""
    array = np.asarray(list(values.values()) if isinstance(values, Mapping) else values)
    if array.dtype not in (np.float16, np.float32) or not array.ndim:
        return 0.0
    roundings = max(4, np.sqrt(array.shape[-1]))  # errors of either sign partly cancel
    return roundings * float(np.finfo(array.dtype).eps)


def fraction(value: float, what: str) -> float:
    """Check that a setting is a number from 0 to 1."""
    if not isinstance(value, Real) or not 0 <= value <= 1:
        raise ValueError(f"{what} must be from 0 to 1 (a fraction, not a percent), not {value!r}")
    return float(value)


def default_names(letter: str, count: int) -> Names:
    """Such as a1, a2, a3."""
    return tuple(f"{letter}{number}" for number in range(1, count + 1))


def unique_names(labels: Iterable[Any], what: str) -> Names:
    """Write labels as text, and refuse a repeat."""
    names = tuple(map(str, labels.tolist() if isinstance(labels, pd.Index) else labels))
    if len(set(names)) < len(names):
        raise ValueError(f"duplicate {what} name {Counter(names).most_common(1)[0][0]!r}")
    return names


def axis_names(axis: pd.Index, what: str, known: Names | None = None) -> Names | None:
    """Read the names on a pandas axis.

    The labels 0, 1, 2, ... may be just pandas' default. They are names if they are the
    ``known`` ones, or, when none are known, if the axis itself has a name.
    """
    if isinstance(axis, pd.RangeIndex) and (axis.start, axis.step) == (0, 1):
        meant = set(known) == set(map(str, axis)) if known else axis.name is not None
        if not meant:
            return None
    return unique_names(axis, what)


def labelled(values: Any, known: Names | None = None) -> tuple[Any, Names | None]:
    """Split a dict, a Series or a DataFrame into its values and the names of its states."""
    if isinstance(values, Mapping):
        if any(map(np.ndim, values.values())):  # a dict of lists could be rows or columns
            raise ValueError("a dict must give one number for each state; for a table, use pandas")
        return list(values.values()), unique_names(values, "state")
    if isinstance(values, pd.Series | pd.DataFrame):
        return values, axis_names(values.axes[-1], "state", known)
    if isinstance(values, list | tuple) and values and isinstance(values[0], Mapping | pd.Series):
        return aligned(values, [f"row {number + 1}" for number in range(len(values))])
    return values, None


def aligned(rows: Sequence[Any], labels: Sequence[str]) -> tuple[list[Any], Names | None]:
    """Check that the rows agree on the states, and put them all in the first row's order."""
    first, states = labelled(rows[0])
    result = []
    for label, row in zip(labels, rows, strict=True):
        values, named = labelled(row, states)
        if not isinstance(values, list | tuple | range) and np.ndim(values) != 1:
            raise ValueError(f"{label} must be a row, with a number for each state, not {row!r}")
        if bool(named) != bool(states):
            raise ValueError(f"name the states in every row or none: see {labels[0]} and {label}")
        if named and states and named != states:
            if unmatched := sorted(set(named).symmetric_difference(states)):
                raise ValueError(f"{labels[0]} and {label} differ in their states: {unmatched}")
            values = [list(values)[place] for place in positions(states, named)]
        if len(values) != len(first):
            raise ValueError(f"{label} has {len(values)} values, but {labels[0]} has {len(first)}")
        result.append(list(values))
    return result, states


def state_space(states: int | Iterable[str]) -> tuple[int, Names | None]:
    """Read a number of states, or their names."""
    if isinstance(states, int | np.integer) and states > 0:
        return int(states), None
    if isinstance(states, Iterable) and not isinstance(states, str | set | frozenset):
        if names := unique_names(states, "state"):
            return len(names), names
    raise ValueError(f"give a positive number of states or a list of names, not {states!r}")


def positions(wanted: Sequence[str], given: Sequence[str]) -> list[int]:
    """Find each wanted state among the given ones. The two must name the same states."""
    if set(wanted).isdisjoint(given):
        given = _as_joint_states(given, wanted)
    if unmatched := sorted(set(wanted).symmetric_difference(given)):
        raise ValueError(f"the state names do not match: {unmatched} appear on one side only")
    place = {name: index for index, name in enumerate(given)}
    return [place[name] for name in wanted]


def _as_joint_states(given: Sequence[str], wanted: Sequence[str]) -> Sequence[str]:
    """A product's state "wet, rise" may be given as a pair, in either order if that is clear."""
    joined = [name.removeprefix("(").removesuffix(")").replace("'", "") for name in given]
    by_parts = {frozenset(name.split(", ")): name for name in wanted}
    if len(by_parts) == len(wanted):
        joined = [by_parts.get(frozenset(name.split(", ")), name) for name in joined]
    return joined if sorted(joined) == sorted(wanted) else given


def per_state(values: Any, what: str) -> tuple[Floats, Names | None]:
    """Read one finite number for each state from a list, a dict or a Series."""
    values, states = labelled(values)
    vector = numbers(values, what)
    if vector.ndim != 1 or not vector.size:
        raise ValueError(f"{what} must hold one number for each state, not shape {vector.shape}")
    refuse(~np.isfinite(vector), vector, states, what, "it must be a finite number")
    return vector, states


def probabilities_per_state(values: Any, what: str) -> tuple[Floats, Names | None]:
    """Read one number from 0 to 1 for each state, forgiving rounding at either end."""
    vector, states = per_state(values, what)
    slack = max(SLACK, rounding(values))
    refuse(vector < -slack, vector, states, what, "it cannot be negative")
    refuse(vector > 1 + slack, vector, states, what, "if that is a percent, divide by 100")
    return vector.clip(0, 1), states


def distribution(values: Any, what: str) -> tuple[Floats, Names | None]:
    """Read a probability mass function, and the names of its states if it has them."""
    p, states = probabilities_per_state(values, what)
    if abs(p.sum() - 1) > max(SUM_SLACK, rounding(values)):
        raise ValueError(f"{what} must sum to 1, not {p.sum():.12g}")
    return p / p.sum(), states


def distributions(rows: Floats, as_given: Any, what: str) -> Floats:
    """Check that each row is a distribution, to within the rounding of its type ``as_given``."""
    plain = (rows >= 0).all(axis=1) & (np.abs(rows.sum(axis=1) - 1) <= SUM_SLACK)
    if not plain.all():
        as_given = as_given if isinstance(as_given, list | tuple) else np.asarray(as_given)
        for index in np.flatnonzero(~plain):
            rows[index], _ = distribution(as_given[index], f"{what} {index + 1}")
    return rows / rows.sum(axis=1, keepdims=True)


def refuse(bad: Flags, vector: Floats, states: Names | None, what: str, cure: str) -> None:
    """Raise an error that names the first bad state, if there is one."""
    if bad.any():
        index = int(bad.argmax())
        state = repr(states[index]) if states else index + 1
        raise ValueError(f"{what}: state {state} has {vector[index]:g}; {cure}")


def rounded(value: float) -> str:
    """Four figures, or all the whole units of a large sum."""
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:.4g}"
