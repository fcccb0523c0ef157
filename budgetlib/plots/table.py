"""Draw the regret table."""

from collections.abc import Iterable
from itertools import product

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from budgetlib.budgeted.terms import read_acts
from budgetlib.plots.style import COLOURS, LITERAL_TEXT, axes_or_new
from budgetlib.problem import Problem, takes_a_problem

MOST_ACTS = 40


@takes_a_problem
def regret_table(
    problem: Problem,
    *,
    kept: Iterable[str] = (),
    highlight: Iterable[tuple[str, str]] = (),
    decimals: int = 1,
    ax: Axes | None = None,
) -> Axes:
    """Draw ``problem.regret``, with our act in rows and the rival in columns.

    Negative cells, which prove their column dominated, are grey. With ``kept``,
    only the cells that set a kept act against a rival stay in full ink. The
    paper prints the transpose.

    See :doc:`Chapter 4 <04_minimax>`.

    Parameters
    ----------
    problem : Problem
        The acts and the beliefs.
    kept : names, optional
        Acts to show as kept. A ``Shortlist`` will do.
    highlight : pairs of names, optional
        Cells ``(our act, rival)`` to frame.
    decimals : int
        How many to show.
    ax : Axes, optional
        Where to draw. By default, a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    ValueError
        If there are more than 40 acts, or a name is unknown.

    Examples
    --------
    >>> problem = bl.problems.five_acts()
    >>> ax = bl.plots.regret_table(problem, highlight=[("a1", "a3")])
    """
    acts, count, chosen = problem.acts, len(problem.acts), read_acts(problem, kept, "kept")
    if count > MOST_ACTS:
        raise ValueError(f"a table of {count} acts cannot be read; the limit is {MOST_ACTS}")
    regret = problem.regret.to_numpy()
    ax = axes_or_new(ax, 1.3 + 0.6 * count, 0.9 + 0.38 * count)
    for i, j in product(range(count), repeat=2):
        in_play = acts[i] in chosen and acts[j] not in chosen
        shade, depth = "dominated", 0.12
        if in_play:
            shade, depth = "kept", 0.2
        elif regret[i, j] < 0 and not chosen:
            depth = 0.6
        ax.add_patch(Rectangle((j - 0.5, i - 0.5), 1, 1, fc=(COLOURS[shade], depth), ec="white"))
        text = "·" if i == j else f"{regret[i, j]:.{decimals}f}".replace("-", "−")
        ax.text(j, i, text, ha="center", va="center", alpha=1 if in_play or not chosen else 0.5)
    for pair in highlight:
        i, j = (problem.positions(act)[0] for act in pair)
        frame = Rectangle((j - 0.45, i - 0.43), 0.9, 0.86, fill=False, lw=2.2, zorder=3)
        ax.add_patch(frame).set_edgecolor(COLOURS["highlight"])
    ax.xaxis.set(ticks_position="top", label_position="top")
    ax.set_xticks(range(count), acts, **LITERAL_TEXT)
    if max(map(len, acts)) > 5:
        ax.set_xticks(range(count), acts, rotation=35, ha="left", rotation_mode="anchor")
    ax.set_yticks(range(count), acts, **LITERAL_TEXT)
    ax.set(xlim=(-0.5, count - 0.5), ylim=(count - 0.5, -0.5), xlabel="rival", ylabel="our act")
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    return ax
