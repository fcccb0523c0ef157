"""A fingerprint changes with what a figure shows, and with nothing else."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.offsetbox import AnchoredText

import budgetlib as bl
from budgetlib.plots import triangle
from budgetlib.plots.fingerprint import differences, fingerprint

FIVE = bl.problems.five_acts()
X = np.linspace(1, 2, 12)
Y = np.array([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8.0])
DRAWINGS = {
    "line": lambda ax, y: ax.plot(X, y),
    "steps": lambda ax, y: ax.step(X, y),
    "tiny on a log scale": lambda ax, y: ax.loglog(X, y * 1e-12),
    "huge": lambda ax, y: ax.plot(X, y * 1e15),
    "gaps": lambda ax, y: ax.plot(X, np.where(y > 7, np.nan, y)),
    "scatter": lambda ax, y: ax.scatter(X, y),
    "sizes": lambda ax, y: ax.scatter(X, X, s=y),
    "mapped colours": lambda ax, y: ax.figure.colorbar(ax.scatter(X, X, c=y)),
    "bars": lambda ax, y: ax.bar_label(ax.barh(list("abcdefghijkl"), y), fmt="%.0f"),
    "band": lambda ax, y: ax.fill_between(X, y, 10),
    "error bars": lambda ax, y: ax.errorbar(X, X, y),
    "stems": lambda ax, y: ax.vlines(X, 0, y),
    "level": lambda ax, y: ax.axhline(y[2] / 10),
    "slope": lambda ax, y: ax.axline((0, 0), slope=y[2] / 10),
    "image": lambda ax, y: ax.imshow(y.reshape(3, 4)),
    "mesh": lambda ax, y: ax.pcolormesh(y.reshape(3, 4)),
    "contours": lambda ax, y: ax.contourf(y.reshape(3, 4), [0, 2.5, 4.5, 10]),
    "arrows": lambda ax, y: ax.quiver(X, X, X, y),
    "note": lambda ax, y: ax.annotate("here", (y[2] / 10, 0.5), (0.1, 0.1), arrowprops={}),
    "text": lambda ax, y: ax.text(y[2] / 10, 0.5, "here"),
    "inset": lambda ax, y: ax.inset_axes((0.5, 0.5, 0.4, 0.4)).plot(X, y),
}
PLOTS = {
    "simplex": lambda kept: bl.plots.simplex(FIVE, kept=kept),
    "table": lambda kept: bl.plots.regret_table(FIVE, kept=kept),
    "graph": lambda kept: bl.plots.cover_graph(FIVE, 1.4, kept=kept),
    "expectations": lambda kept: bl.plots.expectations(FIVE, kept=kept),
}
EDITS = {
    "limits": lambda ax: ax.invert_xaxis(),
    "labels": lambda ax: ax.set_xlabel("loss"),
    "lines": lambda ax: ax.lines[0].set_color("red"),
    "shapes": lambda ax: ax.patches[0].set_facecolor("red"),
    "points and areas": lambda ax: ax.collections[0].set_facecolor("red"),
    "text": lambda ax: ax.texts[0].set_text("there"),
    "legend": lambda ax: ax.legend(["minimax"]),
    "ticks": lambda ax: ax.set_xticks([1, 2], ["wet", "dry"]),
}


@pytest.fixture(autouse=True)
def no_window():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def taken(draw, *arguments):
    _, ax = plt.subplots()
    draw(ax, *arguments)
    return fingerprint(ax.figure)


@pytest.mark.sweep
@pytest.mark.parametrize("name", DRAWINGS)
def test_one_changed_value_shows_and_rounding_noise_does_not(name):
    noise = 1 + 1e-12 * np.random.default_rng(0).standard_normal(len(Y))
    changed = Y.copy()
    changed[2] += 0.01
    original = taken(DRAWINGS[name], Y)
    assert differences(original, taken(DRAWINGS[name], changed))
    assert not differences(original, taken(DRAWINGS[name], Y * noise))


def test_one_point_among_many_shows():
    points = np.random.default_rng(0).random((2, 50_000))
    original = taken(plt.Axes.scatter, *points)
    points[0, 7] += 0.002  # about a pixel
    assert differences(original, taken(plt.Axes.scatter, *points))


@pytest.mark.parametrize("part", EDITS)
def test_the_part_that_changed_is_named(part):
    _, ax = plt.subplots()
    ax.plot(X, Y, label="maximin")
    ax.bar(X, Y)
    ax.scatter(X, Y)
    ax.text(1, 1, "here")
    ax.set_xticks([1, 2], ["dry", "wet"])
    ax.legend()
    original = fingerprint(ax.figure)
    EDITS[part](ax)
    assert f"the {part} of panel 1" in differences(original, fingerprint(ax.figure))


@pytest.mark.parametrize("name", PLOTS)
def test_another_list_shows_and_another_font_or_layout_does_not(name):
    original = fingerprint(PLOTS[name](["a1", "a2"]).figure)
    assert differences(original, fingerprint(PLOTS[name](["a1", "a3"]).figure))
    fonts = {"font.family": "DejaVu Serif", "font.size": 14, "text.antialiased": False}
    with plt.rc_context(fonts | {"lines.antialiased": False, "figure.dpi": 72}):
        figure = PLOTS[name](["a1", "a2"]).figure
        figure.canvas.draw()
        assert not differences(original, fingerprint(figure))


def test_swapped_corners_show(monkeypatch):
    original = fingerprint(bl.plots.simplex(FIVE.credal).figure)
    monkeypatch.setattr(triangle, "CORNERS", triangle.CORNERS[[0, 2, 1]])
    assert differences(original, fingerprint(bl.plots.simplex(FIVE.credal).figure))


def test_a_reversed_arrow_shows():
    def arrow(ax, tail, head):
        ax.add_patch(plt.matplotlib.patches.FancyArrowPatch(tail, head))

    assert differences(taken(arrow, (0, 0), (1, 1)), taken(arrow, (1, 1), (0, 0)))


def test_it_does_not_matter_where_an_outline_starts():
    corners = np.array([[0, 0], [1, 0], [1, 1], [0.2, 0.7]])
    turned = np.roll(corners, 1, axis=0)
    assert not differences(taken(plt.Axes.fill, *corners.T), taken(plt.Axes.fill, *turned.T))


def test_an_artist_that_cannot_be_read_is_not_passed_over():
    with pytest.raises(ValueError, match="AnchoredText"):
        taken(plt.Axes.add_artist, AnchoredText("note", "center"))
