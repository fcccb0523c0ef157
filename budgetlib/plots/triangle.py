"""Draw distributions on three states as points of a triangle."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike

from budgetlib.credal import CredalSet
from budgetlib.credal.inequalities import Halfspaces
from budgetlib.engine.linear import lp
from budgetlib.engine.linear.vertices import MOST_VERTICES, corners
from budgetlib.inputs import Floats
from budgetlib.plots.style import COLOURS, LITERAL_TEXT, axes_or_new, status_legend, statuses
from budgetlib.problem import Problem

CORNERS = np.array([[0.5, 3**0.5 / 2], [1, 0], [0, 0]])  # as in the paper: top, right, left
CENTRED: dict[str, Any] = LITERAL_TEXT | {"ha": "center", "va": "center"}


def simplex_xy(p: ArrayLike) -> Floats:
    """Where ``simplex`` draws a distribution, for adding marks of your own.

    See :doc:`Chapter 2 <02_credal_sets>`.

    Parameters
    ----------
    p : array
        A distribution on three states, or a stack of them.

    Returns
    -------
    ndarray
        The coordinates x and y, along the last axis.

    Examples
    --------
    >>> bl.plots.simplex_xy([0, 1, 0]).tolist()
    [1.0, 0.0]
    """
    return np.asarray(p, dtype=float) @ CORNERS


def simplex(
    subject: CredalSet | Problem,
    *,
    kept: Iterable[str] = (),
    gamble: ArrayLike | None = None,
    lines: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Draw a credal set on three states as part of a triangle.

    Given a problem, it also shows where each act is best, coloured by whether
    the act is kept, maximal or dominated.

    See :doc:`Chapter 2 <02_credal_sets>`.

    Parameters
    ----------
    subject : CredalSet or Problem
        What to draw.
    kept : names, optional
        Acts to show as kept. A ``Shortlist`` will do.
    gamble : list, optional
        It gets a star where its upper expectation is reached.
    lines : bool
        Whether to draw the constraints.
    ax : Axes, optional
        Where to draw. By default, a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    ValueError
        If there are not three states.

    Examples
    --------
    >>> ax = bl.plots.simplex(bl.problems.five_acts(), kept=["a1", "a2"])
    """
    credal = subject.credal if isinstance(subject, Problem) else subject
    if not isinstance(credal, CredalSet):
        raise ValueError(f"simplex needs a credal set or a Problem, not a {type(subject).__name__}")
    if credal.dimension != 3:
        raise ValueError(f"the simplex plot needs 3 states, not {credal.dimension}")
    names, vertices = credal.states or subject.states, np.asarray(credal.vertices(), dtype=float)
    symbols = [f"p({name})" for name in names or ()]
    if names in (None, ("s1", "s2", "s3")):
        symbols = ["p₁", "p₂", "p₃"]
    ax = axes_or_new(ax, 5.2, 4.2)
    ax.fill(*CORNERS.T, fill=False, edgecolor=COLOURS["ink"], lw=1, zorder=2)
    for corner, symbol, lift in zip(CORNERS, symbols, (9, -11, -11), strict=True):
        # In points, so that the label clears a vertex however small the panel is.
        ax.annotate(f"{symbol} = 1", corner, (0, lift), textcoords="offset points", **CENTRED)
    if lines and isinstance(credal, Halfspaces):
        _constraint_lines(ax, credal.limits, symbols)
    outline = _outline(vertices)
    if isinstance(subject, Problem):
        _regions(ax, subject, kept, outline)
    else:
        ax.fill(*outline.T, color=COLOURS["beliefs"], alpha=0.3, lw=0)
    ax.plot(*outline.T, "o-", color=COLOURS["beliefs"], markersize=5, lw=2.2, zorder=4)
    if gamble is not None:
        best = vertices[(vertices @ credal.read_gambles(gamble)).argmax()]
        ax.plot(*simplex_xy(best), "*", color=COLOURS["highlight"], markersize=17, zorder=5)
    ax.set(xlim=(-0.2, 1.2), ylim=(-0.12, 0.97), aspect="equal")
    ax.set_axis_off()
    return ax


def _outline(vertices: Floats) -> Floats:
    """Walk once round a convex shape. A segment or a point needs no special care."""
    points = simplex_xy(vertices)
    across, up = (points - points.mean(axis=0)).T
    order = np.argsort(np.arctan2(up, across))
    return points[np.append(order, order[0])]


def _vertices_of(limits: Floats) -> Any:
    """The vertices of the set of distributions with ``limits @ p <= 0``."""
    return corners(lp.unit_rows(limits), MOST_VERTICES)


def _constraint_lines(ax: Axes, limits: Floats, symbols: list[str]) -> None:
    cuts = [row for row in lp.unit_rows(limits) if row.min() < -1e-9 and row.max() > 1e-9]
    cuts = list({tuple((row / row[np.abs(row) > 1e-9][0]).round(9)): row for row in cuts}.values())
    for row in cuts:
        start, end = sorted(simplex_xy(_vertices_of(np.array([row, -row]))).tolist())
        ax.plot(*np.transpose([start, end]), ":", color=COLOURS["ink"], lw=1.2, zorder=3)
        if len(cuts) <= 2:  # more labels than this would run into each other
            # Write beside the higher end, which is clear of the labels along the base.
            x, y = max(start, end, key=lambda point: point[1] * (point[1] < 0.8))
            side, text = ("right" if x <= 0.5 else "left"), f"  {_equation(row, symbols)}  "
            ax.text(
                x, y, text, ha=side, va="bottom" if y > 0 else "top", fontsize=9, **LITERAL_TEXT
            )


def _equation(row: Floats, symbols: list[str]) -> str:
    """Put ``row @ p == 0`` in words if it bounds one probability or compares two."""
    for state, (first, second) in enumerate([(1, 2), (2, 0), (0, 1)]):
        if np.isclose(row[first], row[second]):
            return f"{symbols[state]} = {row[first] / (row[first] - row[state]):.3g}"
        if np.isclose(row[state], 0):
            ratio = f"{-row[second] / row[first]:.3g} "
            return f"{symbols[first]} = {'' if ratio == '1 ' else ratio}{symbols[second]}"
    return ""


def _regions(ax: Axes, problem: Problem, kept: Iterable[str], beliefs: Floats) -> None:
    status, payoffs, shown = statuses(problem, kept), problem.regrets.payoffs, []
    for own in np.unique(payoffs, axis=0):
        region = _vertices_of(payoffs - own)
        if len(region) >= 3:
            twins = problem.names_of(np.flatnonzero((payoffs == own).all(axis=1)))
            shown.append("kept" if "kept" in map(status.get, twins) else status[twins[0]])
            for clip in (None, Polygon(beliefs, transform=ax.transData)):  # darker in the set
                style: dict[str, Any] = {"fc": (COLOURS[shown[-1]], 0.3), "ec": "white", "lw": 2}
                ax.fill(*_outline(region).T, **style)[0].set_clip_path(clip)
            x, y = simplex_xy(region.mean(axis=0))
            name = ax.text(x, y, ", ".join(twins), **CENTRED)
            name.set(
                zorder=6, weight="bold", path_effects=[withStroke(linewidth=3, foreground="w")]
            )
    status_legend(ax, shown, alpha=0.45, loc="upper right")
