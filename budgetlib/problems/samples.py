"""Read replicates, from a list of tables or a long DataFrame, into one sample for each state."""

import warnings
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from budgetlib import tables
from budgetlib.inputs import Floats, Indices, Names, default_names

MANY_STEPS = 4  # fewer steps between replicates often all rise, or all fall, by chance


class Sample(NamedTuple):
    """The values seen in one state."""

    values: Floats  # acts by replicates, with NaN where there is none
    paired: bool  # whether a column's values really come from one replicate


def read_samples(replicates: Any, known: Names | None) -> tuple[Names, Names, list[Sample]]:
    """The acts, the states, and a sample for each state. ``known`` are the states expected."""
    is_long = isinstance(replicates, pd.DataFrame)
    long = _from_frame(replicates) if is_long else _from_tables(replicates, known)
    payoffs = tables.as_floats(long["payoff"][:, None])[:, 0]
    unusable = ~np.isfinite(payoffs) & ~pd.isna(long["payoff"])
    if unusable.any():
        act, state, payoff = (long[key][unusable.argmax()] for key in ("act", "state", "payoff"))
        raise ValueError(
            f"a replicate of act '{act}' in state '{state}' is {payoff}; "
            "it must be a finite number, or NaN if it is missing"
        )
    act_of, acts = _numbered(long["act"])
    state_of, states = _numbered(long["state"])
    samples = []
    by_state = np.split(np.argsort(state_of, kind="stable"), np.bincount(state_of).cumsum()[:-1])
    for state, rows in zip(states, by_state, strict=True):
        labels = long["replicate"][rows] if "replicate" in long else None
        samples.append(_sample(act_of[rows], labels, payoffs[rows], acts, state))
    if "replicate" not in long:
        _warn_if_paired_by_size(samples)
    return acts, states, samples


def _warn_if_paired_by_size(samples: list[Sample]) -> None:
    """Sorting each act's values makes the acts rise together, and noise then looks shared."""
    steps = np.array(
        [step for each in samples if each.paired for step in np.diff(each.values).flat]
    )
    steps = steps[np.abs(steps) > 0]
    if len(steps) >= MANY_STEPS and len(set(np.sign(steps))) == 1:
        warnings.warn(
            "every act's values come in order of size; if they were sorted, the margin is too "
            "small, so add a column named replicate to say which rows belong together",
            stacklevel=4,
        )


def _numbered(labels: Any) -> tuple[Indices, Names]:
    numbers, names = pd.factorize(labels)
    return numbers, tuple(map(str, names))


def _sample(act_of: Indices, labels: Any, payoffs: Floats, acts: Names, state: str) -> Sample:
    paired = True
    if labels is None:
        # Order shows what belongs together, unless rows are missing or were sorted by size.
        steps = np.diff(payoffs)
        is_sorted = (steps >= 0).all() or (steps <= 0).all()
        paired = len(set(np.bincount(act_of))) == 1 and not is_sorted
        labels = pd.Series(act_of).groupby(act_of).cumcount().to_numpy()
    replicate_of, replicates = _numbered(labels)
    times = np.zeros((len(acts), len(replicates)), dtype=int)
    np.add.at(times, (act_of, replicate_of), 1)
    if times.max() > 1:
        act, replicate = np.argwhere(times > 1)[0]
        raise ValueError(
            f"act {acts[act]!r} has two values in state {state!r} "
            f"of replicate {replicates[replicate]!r}"
        )
    values = np.full(times.shape, np.nan)
    values[act_of, replicate_of] = payoffs
    seen = ~np.isnan(values)
    if not seen.any(axis=1).all():
        raise ValueError(f"act {acts[seen.any(axis=1).argmin()]!r} has no value in state {state!r}")
    return Sample(values[:, seen.any(axis=0)], paired)


def _from_frame(long: pd.DataFrame) -> dict[str, Any]:
    if not {"act", "state", "payoff"} <= set(long.columns) or long.empty:
        raise ValueError(
            "a DataFrame of replicates needs rows, and the columns act, state and payoff, not "
            f"{list(long.columns)}; or pass a list, with a table for each replicate"
        )
    columns = {"payoff": long["payoff"].to_numpy()}
    for key in {"act", "state", "replicate"} & set(long.columns):
        if long[key].isna().any():
            raise ValueError(f"row {long[key].isna().idxmax()!r} of the replicates has no {key}")
        columns[key] = long[key].astype(str).to_numpy()
    return columns


def _from_tables(replicates: Any, known: Names | None) -> dict[str, Any]:
    if not isinstance(replicates, list | tuple | np.ndarray) or not len(replicates):
        raise ValueError("replicates must be a list of payoff tables, or a long DataFrame")
    given = [tables.read_table(each, known, "each replicate") for each in replicates]
    count, width = given[0].cells.shape
    acts = given[0].acts or default_names("a", count)
    states = given[0].states or known or default_names("s", width)
    parts = []
    for number, table in enumerate(given):
        # A table with names may leave acts or states out. One without must be like the first.
        rows, columns = table.acts or acts, table.states or states
        cells = table.in_order(rows, columns).ravel()
        names = np.repeat(rows, len(columns)), np.tile(columns, len(rows))
        parts.append((*names, np.full(len(cells), number), cells))
    joined = map(np.concatenate, zip(*parts, strict=True))
    return dict(zip(("act", "state", "replicate", "payoff"), joined, strict=True))
