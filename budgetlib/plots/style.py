"""One style for every figure, with colours that colour-blind readers can tell apart."""

from collections.abc import Iterable
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from budgetlib.budgeted.terms import read_acts
from budgetlib.classical import maximal
from budgetlib.problem import Problem

BLUE, SKY, GREEN = "#0072B2", "#56B4E9", "#009E73"
ORANGE, RED, PINK = "#E69F00", "#D55E00", "#CC79A7"
SILVER, SLATE, INK = "#B4B8BD", "#6B7280", "#22262B"
COLOURS = {
    "kept": BLUE,
    "maximal": ORANGE,
    "dominated": SILVER,
    "beliefs": GREEN,
    "highlight": RED,
    "ink": INK,
    "maximin": BLUE,
    "minimax": PINK,
    "greedy": SLATE,
}
LITERAL_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}  # a name with $ is no formula


def use_style() -> None:
    """Give all later matplotlib figures the book's look.

    This sets matplotlib's defaults: the size, thin axes, and a cycle of colours that
    colour-blind readers can tell apart. ``bl.plots.COLOURS`` names them by their meaning.

    See Also
    --------
    show : Show the finished figure.

    Notes
    -----
    :doc:`Chapter 1 <01_first_shortlist>` calls it in its set-up, as every chapter does.

    Examples
    --------
    >>> bl.plots.use_style()
    """
    cycle = [BLUE, PINK, SLATE, GREEN, RED, SKY, ORANGE]
    plt.style.use(
        {
            "figure.figsize": (7, 3.8),
            "figure.constrained_layout.use": True,
            "figure.facecolor": "white",  # opaque, so that it reads on a dark page too
            "axes.prop_cycle": f"cycler(color={cycle})",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlesize": 11,
            "axes.edgecolor": SLATE,
            "legend.frameon": False,
            "lines.linewidth": 2,
            "text.color": INK,
        }
    )


def axes_or_new(ax: Axes | None, width: float, height: float) -> Axes:
    """The axes that were given, or else a new figure of this size in inches."""
    if ax is None:
        _, ax = plt.subplots(figsize=(width, height), layout="constrained")
    return ax


def statuses(problem: Problem, kept: Iterable[str]) -> dict[str, str]:
    """Call each act kept, maximal or dominated."""
    status = dict.fromkeys(problem.acts, "dominated")
    status.update(dict.fromkeys(maximal(problem), "maximal"))
    status.update(dict.fromkeys(read_acts(problem, kept, "kept"), "kept"))
    return status


def status_legend(ax: Axes, shown: Iterable[str], alpha: float = 1, **placement: Any) -> None:
    """Explain the status colours that appear."""
    wanted = set(shown)
    present = [name for name in COLOURS if name in wanted]
    patches = [Patch(color=COLOURS[name], alpha=alpha, lw=0, label=name) for name in present]
    ax.legend(handles=patches, frameon=False, handlelength=1, fontsize=9, **placement)
