"""Read a user's table of acts by states, and hand tables back with their names."""

from collections.abc import Mapping
from contextlib import suppress
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from budgetlib.inputs import Floats, Names, aligned, axis_names, default_names, positions

LARGEST = 1e300  # larger numbers overflow when they are subtracted


class Cells(NamedTuple):
    """Cells as they were given, and the names of the rows and columns if they have any."""

    cells: Any
    acts: Names | None
    states: Names | None

    def in_order(self, acts: Names, states: Names) -> Any:
        """The cells, lined up with another table's: by name if there are names, else by place."""
        rows, columns = self.cells.shape
        if self.acts and (unmatched := set(acts).symmetric_difference(self.acts)):
            raise ValueError(
                f"the act names do not match: {sorted(unmatched)} are on one side only"
            )
        cells = self.cells[positions(acts, self.acts)] if self.acts else self.cells
        cells = cells[:, positions(states, self.states)] if self.states else cells
        if cells.shape != (len(acts), len(states)):
            raise ValueError(
                f"a table of {len(acts)} acts by {len(states)} states is needed, "
                f"not {rows} by {columns}"
            )
        return cells


def read_table(given: Any, known: Names | None, what: str = "payoffs") -> Cells:
    """Read an array, a DataFrame, or a list or dict of rows. ``known`` are the states expected."""
    if isinstance(given, pd.DataFrame):
        states = axis_names(given.columns, "state", known)
        table = Cells(_cells(given), axis_names(given.index, "act"), states)
    elif isinstance(given, np.ndarray) and given.ndim == 2:
        masked = np.ma.is_masked(given)
        table = Cells(_cells(pd.DataFrame(given)) if masked else np.asarray(given), None, None)
    elif isinstance(given, Mapping | list | tuple) and given:
        named = isinstance(given, Mapping)
        acts = [str(act) for act in given] if named else default_names("a", len(given))
        rows = list(given.values() if isinstance(given, Mapping) else given)
        rows, states = aligned(rows, [f"act {act!r}" for act in acts])
        grid = pd.DataFrame(rows, acts, dtype=object)
        with suppress(OverflowError):
            grid = grid.infer_objects()
        table = Cells(_cells(grid), axis_names(grid.index, "act") if named else None, states)
    else:
        raise ValueError(f"{what} must be a table: a row for each act, a column for each state")
    if not table.cells.size:
        raise ValueError("a problem needs at least one act and one state")
    return table


def _cells(grid: pd.DataFrame) -> Any:
    plain = all(dtype.kind in "biuf" for dtype in grid.dtypes)
    return grid.astype(float if plain else object).to_numpy()


def as_floats(cells: Any) -> Floats:
    """A copy of the cells, with NaN for whatever is not a real number."""
    if cells.dtype.kind not in "biuf":
        cells = pd.DataFrame(cells).astype(object).map(_number)
    return np.array(cells, dtype=float, order="C")


def _number(cell: Any) -> float:
    try:
        return np.nan if np.iscomplexobj(cell) else float(cell)
    except (TypeError, ValueError, OverflowError):
        return np.nan


def finite_values(
    cells: Any, acts: Names, states: Names, what: str, least: float = -LARGEST
) -> Floats:
    """The cells as floats. The first that is not a finite number from ``least`` up is refused."""
    values = as_floats(cells)
    usable = (values >= least) & (values < LARGEST)  # false for NaN too
    if not usable.all():
        act, state = np.argwhere(~usable)[0]
        advice = ", 0 or more" if least == 0 else ""
        if np.isinf(values[act, state]) and not advice:
            penalty = 1000 * max(1, np.abs(values[usable]).max(initial=0))
            advice = (
                '. For "forbidden", write a number far worse than the rest, '
                f"such as {np.sign(values[act, state]) * penalty:.0e}. "
                "If it is the logarithm of 0, add your wealth before you take it"
            )
        raise ValueError(
            f"the {what} of act {acts[act]!r} in state {states[state]!r} is {cells[act, state]}; "
            f"it must be a finite number{advice}"
        )
    return values


def read_error(error: Any, acts: Names, states: Names) -> Floats | float:
    """Read how far the payoffs may be off: one number, one for each act or state, or a table."""
    if isinstance(error, Real) and not isinstance(error, bool):
        if not 0 <= float(error) < LARGEST:
            raise ValueError(f"error must be a finite number, 0 or more, not {error!r}")
        return float(error)
    try:
        table = read_table(_spread_out(error, acts, states), states, "it")
        return finite_values(table.in_order(acts, states), acts, states, "error", least=0)
    except ValueError as fault:
        raise ValueError(
            "error takes one number or a table like the payoffs, "
            f"or a dict with a number for each act or for each state: {fault}"
        ) from None


def _spread_out(error: Any, acts: Names, states: Names) -> Any:
    """Make a table of a named number for each act, or for each state."""
    if not isinstance(error, Mapping | pd.Series):
        return error
    by_name = {str(name): number for name, number in error.items()}
    if not all(isinstance(number, Real) for number in by_name.values()):
        return error
    if len(by_name) < len(error):
        raise ValueError("it has a name twice")
    if set(by_name) == set(acts) == set(states):
        raise ValueError("its names could be the acts or the states")
    if set(by_name) == set(states):
        return pd.DataFrame(by_name, list(acts))
    return {act: [number] * len(states) for act, number in by_name.items()}


def without_maths(html: str) -> str:
    """Set each dollar sign apart, so that no two of them enclose a formula."""
    return html.replace("$", "<span>$</span>")


class Verbatim(pd.DataFrame):
    """A table whose dollar signs a notebook leaves alone."""

    def _repr_html_(self) -> str | None:
        html = super()._repr_html_()
        return html and without_maths(html)


def frame(values: Any, rows: Names, columns: Names, shown: Names = ()) -> pd.DataFrame:
    """A labelled copy. A notebook must not read a name such as "$5 to $9" as a formula."""
    kind = Verbatim if "$" in "".join(rows + columns + shown) else pd.DataFrame
    return kind(values, list(rows), list(columns), copy=True)
