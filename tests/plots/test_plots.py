"""Read the drawn artists back, and compare them with numbers worked out by hand."""

import tracemalloc

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from matplotlib.patches import FancyArrowPatch

import budgetlib as bl
from budgetlib import plots

FIVE, SIX = bl.problems.five_acts(), bl.problems.six_acts()
ODD_NAMES = [r"$\broken{$", "<b>x</b>", "=A1", "_under"]
ODD = bl.Problem(
    pd.DataFrame([[3, 0, 0], [0, 3, 0], [0, 0, 3], [1, 1, 0]], ODD_NAMES, ODD_NAMES[:3]),
    bl.credal.vacuous(3),
)
EVERY_PLOT = {
    "simplex": lambda problem, **options: plots.simplex(problem, **options),
    "table": lambda problem, **options: plots.regret_table(problem, **options),
    "graph": lambda problem, **options: plots.cover_graph(problem, 1, **options),
    "expectations": lambda problem, **options: plots.expectations(problem, **options),
    "curve": lambda problem, kept=(), **options: plots.budget_curve(problem, **options),
}


@pytest.fixture(autouse=True)
def no_window():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def points(line):
    return {tuple(point) for point in line.get_xydata().round(9) + 0.0}


def places(distributions):
    return {tuple(point) for point in plots.simplex_xy(distributions).round(9) + 0.0}


def test_simplex_shows_vertices_constraints_and_the_maximiser():
    ax = plots.simplex(FIVE.credal, gamble=[-5, -1, 5])
    *constraints, outline, star = ax.lines
    assert points(outline) == places([[1, 0, 0], [0, 1, 0], [0.3, 0.4, 0.3], [0.7, 0, 0.3]])
    assert points(star) == places([[0.3, 0.4, 0.3]])
    assert [points(line) for line in constraints] == [
        places([[0, 1, 0], [0.5, 0, 0.5]]),
        places([[0.7, 0, 0.3], [0, 0.7, 0.3]]),
    ]
    assert {"p₃ = p₁", "p₃ = 0.3"} <= {text.get_text().strip() for text in ax.texts}


def test_each_region_is_labelled_with_the_act_that_is_best_there():
    labels = [text for text in plots.simplex(FIVE).texts if text.get_text() in FIVE.acts]
    assert sorted(text.get_text() for text in labels) == ["a1", "a2", "a3", "a4"]
    to_distribution = np.linalg.inv(np.column_stack([plots.simplex_xy(np.eye(3)), np.ones(3)]))
    for text in labels:
        p = np.array([*text.get_position(), 1]) @ to_distribution
        assert (FIVE.payoffs @ p).idxmax() == text.get_text()


@pytest.mark.parametrize(
    ("beliefs", "vertices"),
    [
        (bl.credal.precise([0.7, 0.2, 0.1]), [[0.7, 0.2, 0.1]]),
        (bl.credal.from_intervals([0.7, 0.2, 0.1], [0.7, 0.2, 0.1]), [[0.7, 0.2, 0.1]]),
        (bl.credal.from_masses({(0,): 0.5, (1, 2): 0.5}), [[0.5, 0.5, 0], [0.5, 0, 0.5]]),
        (bl.credal.from_inequalities([[1, 0, 0]], [0]), [[0, 1, 0], [0, 0, 1]]),
    ],
)
def test_flat_sets_and_points_are_drawn(beliefs, vertices):
    assert points(plots.simplex(beliefs).lines[-1]) == places(vertices)
    for draw in EVERY_PLOT.values():
        draw(bl.Problem(FIVE.payoffs.to_numpy(), beliefs)).figure.canvas.draw()


def test_regret_table_has_our_act_in_rows():
    ax = plots.regret_table(FIVE, highlight=[("a1", "a3")])
    cells = {text.get_position(): text.get_text() for text in ax.texts}
    assert [cells[4, row] for row in range(5)] == ["−0.4", "−0.1", "1.0", "−1.1", "·"]
    (frame,) = [patch for patch in ax.patches if not patch.get_fill()]
    assert np.allclose(frame.get_center(), (2, 0))


def test_cover_graph_marks_the_act_that_nothing_kept_answers():
    ax = plots.cover_graph(SIX, -1, kept=["a3", "a6"])
    assert sum(isinstance(patch, FancyArrowPatch) for patch in ax.patches) == 3
    rims = [to_hex(dots.get_edgecolor()[0]).upper() for dots in ax.collections]
    assert [rim == plots.COLOURS["highlight"] for rim in rims] == [True] + [False] * 5


def test_budget_curve_plots_the_papers_losses():
    _, line = plots.budget_curve(FIVE, rules="minimax").lines
    assert np.allclose(line.get_xydata(), [[1, 3], [2, 1.4], [3, 1], [4, -1.1]])


def test_budget_curve_takes_set_regret_as_the_command_spells_it():
    problem = bl.Problem([[3, 0], [0, 3], [1, 1]], bl.credal.vacuous(2))
    _, line = plots.budget_curve(problem, rules="set-regret").lines
    assert np.allclose(line.get_xydata(), [[1, 2], [2, -0.5]])


def test_expectations_run_from_lower_to_upper():
    bars = plots.expectations(FIVE, kept=["a2"]).lines
    assert np.allclose(bars[0].get_xdata(), [3, 6])
    colours = [plots.COLOURS[name] for name in ("maximal", "kept", "dominated")]
    assert [bars[row].get_color() for row in (0, 1, 4)] == colours


@pytest.mark.parametrize("name", EVERY_PLOT)
def test_a_plot_uses_the_axes_given_and_leaves_names_as_text(name):
    figure, ax = plt.subplots()
    assert EVERY_PLOT[name](ODD, kept=ODD_NAMES[:1], ax=ax) is ax
    figure.canvas.draw()  # raises if the first name is read as a formula
    shown = [text.get_text() for text in [*ax.texts, *ax.get_yticklabels()]]
    assert name == "curve" or set(ODD_NAMES[:3]) <= set(shown)


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda: plots.simplex(bl.problems.finance()), "3 states"),
        (lambda: plots.simplex(FIVE.payoffs), "not a DataFrame"),
        (lambda: plots.expectations(FIVE.payoffs), "not a DataFrame"),
        (lambda: plots.budget_curve(FIVE.payoffs), "not a DataFrame"),
        (lambda: plots.regret_table(FIVE.payoffs), "not a DataFrame"),
        (lambda: plots.cover_graph(FIVE.payoffs, 1), "not a DataFrame"),
        (lambda: plots.regret_table(FIVE, kept=["a9"]), "a9"),
        (lambda: plots.regret_table(bl.problems.random_problem(41, rng=0)), "limit is 40"),
        (lambda: plots.budget_curve(FIVE, rules=["best"]), "best"),
        (lambda: plots.budget_curve(FIVE, [0]), "k must"),
        (lambda: plots.slider(print, [1, 2], label="k", alt="", start=3), "start"),
    ],
)
def test_bad_input_names_its_cause(draw, cause):
    with pytest.raises(ValueError, match=cause):
        draw()


def test_a_slider_keeps_its_words_as_text_and_has_a_still(monkeypatch):
    published = []
    monkeypatch.setattr(plots.display, "_in_notebook", lambda: True)
    monkeypatch.setattr(plots.display, "_publish", lambda *parts: published.append(parts))
    plots.slider(
        lambda word: plt.figure(figsize=(1, 1)).text(0, 0, len(word)),
        ["<i>", "$1 or $2"],
        label="<b>",
        alt='"><u>',
        start="$1 or $2",
    )
    ((_, still, _, html),) = published
    assert not any(raw in html for raw in ("<i>", "<b>", "<u>", "$1"))
    assert html.count(still.png) == 2 and html.count("<data ") == 2 and 'value="1"' in html
    assert html.count('"></data>') == 2, "an untrusted notebook would show any text in them"


def test_costs_are_drawn_in_the_users_own_numbers():
    ax = plots.expectations(bl.Problem(FIVE.payoffs, FIVE.credal, costs=True, error=0.5))
    assert np.allclose(ax.lines[0].get_xdata(), [2.5, 6.5]) and "cost" in ax.get_xlabel()


def test_a_conditioned_set_is_drawn():
    given = FIVE.credal.given(["s2", "s3"])
    assert points(plots.simplex(given).lines[-1]) == places([[0, 1, 0], [0, 0, 1]])
    for draw in EVERY_PLOT.values():
        draw(bl.Problem(FIVE.payoffs, given)).figure.canvas.draw()


HALF = bl.credal.from_intervals([0.5, 0, 0], [1, 1, 1])
EDGE = bl.credal.from_vertices([[1, 0, 0], [0, 1, 0]])
P_BOX = bl.credal.from_cdf([0.5, 0.5, 1], [0.5, 1, 1])


@pytest.mark.parametrize(
    ("beliefs", "vertices"),
    [
        (HALF & EDGE, [[1, 0, 0], [0.5, 0.5, 0]]),
        (HALF | EDGE, [[1, 0, 0], [0, 1, 0], [0.5, 0, 0.5]]),
        (HALF & FIVE.credal, [[1, 0, 0], [0.5, 0.5, 0], [0.5, 0.2, 0.3], [0.7, 0, 0.3]]),
        ((HALF | EDGE) & P_BOX, [[0.5, 0.5, 0], [0.5, 0, 0.5]]),
        (P_BOX, [[0.5, 0.5, 0], [0.5, 0, 0.5]]),
        (bl.credal.product(EDGE, bl.credal.vacuous(1)), [[1, 0, 0], [0, 1, 0]]),
    ],
)
def test_a_combined_set_or_a_p_box_is_drawn(beliefs, vertices):
    assert points(plots.simplex(beliefs).lines[-1]) == places(vertices)
    problem = bl.Problem(FIVE.payoffs.to_numpy(), beliefs)
    for draw in EVERY_PLOT.values():
        draw(problem)
    for rule in ("maximin", "set regret"):
        found = bl.evaluate(problem, ["a5"], rule)
        assert max(bar.get_width() for bar in plots.briefing(found).patches) == found.loss


@pytest.mark.parametrize("rule", ["maximin", "minimax"])
def test_a_briefing_builds_no_table_of_states_by_states(rule):
    states = 5000
    payoffs = np.random.default_rng(0).normal(size=(6, states))
    beliefs = bl.credal.contaminated(np.full(states, 1 / states), 0.2)
    found, ax = bl.shortlist(bl.Problem(payoffs, beliefs), 2, rule), plt.subplots()[1]
    tracemalloc.start()
    plots.briefing(found, ax=ax)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < states**2  # bytes, of which such a table would take eight times as many


def test_the_briefing_gives_the_loss_the_rivals_and_the_worst_case():
    ax = plots.briefing(bl.shortlist(FIVE, 2), units="£m")
    assert [bar.get_width() for bar in ax.patches] == [1.4, 1, 0]
    assert "at most £1.4m" in ax.get_title("left") and "a3, with s1 70%, s3 30%" in ax.get_xlabel()
    assert ax.texts[0].get_text() == "expected payoff £3m to £6m"


def test_the_briefing_states_the_terms_and_the_confidence():
    estimated = bl.problems.from_replicates([FIVE.payoffs, FIVE.payoffs**0.9], FIVE.credal, 0.8)
    ax = plots.briefing(bl.shortlist(estimated, 2, keep="a5", drop="a1"))
    small_print = " ".join(ax.get_xlabel().split())
    assert "80% confidence" in small_print and "with a5; without a1" in small_print


@pytest.mark.sweep
@pytest.mark.parametrize("rule", ["maximin", "minimax", "set regret"])
@pytest.mark.parametrize("k", [1, 2, 4])
def test_the_longest_bar_of_a_briefing_is_the_loss(rule, k):
    for problem in (ODD, bl.problems.random_problem(30, 20, rng=0)):
        found = bl.evaluate(problem, problem.acts[:k], rule)
        ax = plots.briefing(found, units="$")
        ax.figure.canvas.draw()  # raises if a name is read as a formula
        assert max([0, *(bar.get_width() for bar in ax.patches)]) == max(0, found.loss)
