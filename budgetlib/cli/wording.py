"""Write a report's facts out for a person, safely whatever a user's names hold."""

import sys
from collections.abc import Iterator, Sequence
from math import isfinite
from typing import Any

from budgetlib.inputs import rounded

Facts = dict[str, Any]
FIRST_ACTS = 10  # enough to see whether the right things were taken for acts
MOST_ROWS = 15
MOST_KEPT, MOST_IN_CELL = 30, 6  # names shown before "and 12 more"
LEFT_ALIGNED = {"answered by", "replaced by", "answers", "shortlist", "new list"}


def printable(text: str) -> str:
    """Spell out line breaks and control codes, which a terminal would obey."""
    return "".join(c if c.isprintable() or c == "\u00a0" else repr(c)[1:-1] for c in text)


def tell(message: str) -> None:
    """Put one line on standard error."""
    print("budgetlib:", printable(" ".join(message.splitlines())), file=sys.stderr)


def describe(facts: Facts) -> str:
    """The report as plain text, with long lists cut short."""
    lines = [*_what_was_read(facts), "", *_verdict(facts), *_reasons(facts), *_answers(facts)]
    rows = [[str(row["k"]), *_cells(row)] for row in facts["by_k"]]
    lines += _table("Loss for each k", ["k", "loss", "shortlist"], rows)
    rows = [
        [stretch_name(r["stretch"]), _figure(r["our_regret"]), *_cells(r)]
        for r in facts["widening"]
    ]
    lines += _table("As beliefs widen", ["beliefs", "our loss", "new loss", "new list"], rows)
    searches = [facts, *facts["by_k"], *facts["widening"]]
    searches += [row["if_barred"] for row in facts["reasons"] if row["if_barred"]]
    if not all(search["optimal"] for search in searches):
        lines += ["", "* The best found in the time, not proved; a longer --time-limit may help."]
    if refused := facts["refused"]:
        parts = "; ".join(row["part"] for row in refused)
        lines += ["", f"Missing from this report: {parts}", f"  because {refused[0]['cause']}"]
    if facts["timed_out"]:
        lines += ["", "Time ran out before the report was complete; raise --time-limit."]
    return "\n".join(map(printable, lines))


def _what_was_read(facts: Facts) -> Iterator[str]:
    unlisted = facts["act_count"] - len(facts["first_acts"])
    more = f" and {unlisted:,} more" if unlisted else ""
    what, better = ("costs", "less") if facts["costs"] else ("payoffs", "more")
    yield f"Read {facts['file']} ({facts['form']})"
    yield f"Acts ({facts['act_count']:,}): {listed(facts['first_acts'])}{more}"
    yield f"States ({len(facts['states']):,}): {listed(facts['states'])}"
    yield f"Numbers: {what} from {_span(facts['range'])}; {better} is better"
    if error := facts["error"]:
        amount = f"{100 * error:g}% of itself" if facts["error_is_share"] else rounded(error)
        yield f"Error: each number may be off by {amount}, and every loss allows for that"
    if facts["confidence"]:
        margin = rounded(facts["margin"])
        pairs = f", with rows paired by {facts['paired_by']!r}" if facts["paired_by"] else ""
        yield f"Noise: every loss includes an approximate margin of {margin}{pairs}"
    yield f"Beliefs: {facts['beliefs']}"


def _verdict(facts: Facts) -> Iterator[str]:
    acts, best, terms = facts["acts"], facts["maximal"], list(_terms(facts))
    proof = "proved optimal on these terms" if terms else "proved optimal"
    if not facts["optimal"]:
        proof = "NOT proved optimal"
        if isfinite(facts["lower_bound"]):
            lists = "allowed list" if terms else "list"
            proof += f"; no {lists} this long beats {rounded(facts['lower_bound'])}"
    yield f"Keep {len(acts):,} of {facts['act_count']:,} acts: {listed(acts, MOST_KEPT)}"
    if terms:
        yield "Terms: " + "; ".join(terms)
    rule = facts["rule"].replace(" ", "-")
    yield f"Loss {_figure(facts['regret'])} by the {rule} rule ({proof})"
    yield _meaning(facts)
    if facts["shortfall"] is not None:
        gap = rounded(facts["shortfall"])
        yield f"Shortfall {gap}: how far the best kept act trails the best, on average over states"
        yield "The tables below go by the loss alone."
    elif facts["tied"]:
        yield "Another list has the same loss; --best-on-average chooses among such lists."
    if facts["worst_case"]:
        outcome, _, beliefs = facts["worst_case"]["in_words"].rpartition("\nunder ")
        yield from [f"Worst case: {outcome}", f"  under {beliefs}"]
    yield f"Maximal acts ({len(best):,}): {listed(best)}" if best else "Maximal acts: not found"


def _terms(facts: Facts) -> Iterator[str]:
    if facts["keep"]:
        yield f"with {listed(facts['keep'])}"
    if facts["drop"]:
        yield f"without {listed(facts['drop'])}"
    wanted = "the shortest list" if facts["shortfall"] is None else "the least shortfall"
    if facts["max_loss"] is not None:
        yield f"{wanted} with a loss of at most {rounded(facts['max_loss'])}"
    elif facts["shortfall"] is not None:
        yield f"{wanted} with {'the least loss' if facts['regret'] > 0 else 'a loss of at most 0'}"


def _meaning(facts: Facts) -> str:
    loss = facts["regret"]
    if not isfinite(loss):
        return "Nothing is left out."
    if facts["confidence"]:
        promise = f"With about {100 * facts['confidence']:g}% confidence, the truly best act is"
        return promise + (
            " kept." if loss < 0 else f" kept, or leads ours by at most {rounded(loss)}."
        )
    if loss < 0:
        return "Every act left out is worse than a kept one, whichever belief is right."
    ours = "the best kept act" if facts["rule"] == "set regret" else "its answer"
    return f"No act left out beats {ours} by more than {rounded(loss)} in expectation."


def _reasons(facts: Facts) -> list[str]:
    rows = []
    for reason in facts["reasons"]:
        barred = _cells(reason["if_barred"], "replaced_by") if reason["if_barred"] else ["", ""]
        if barred[0] == "none":
            barred[0] = "no list is left"
        answers = listed(reason["answers"], MOST_IN_CELL) or "nobody"
        if reason["act"] in facts["keep"]:
            answers += " (it was required)"
        rows.append([listed([reason["act"]]), _span(reason["expected"]), *barred, answers])
    worth = "expected cost" if facts["costs"] else "expected payoff"
    headings = ["act", worth, "loss if barred", "replaced by", "answers"]
    return _table("Why each kept act is in", headings, rows)


def _answers(facts: Facts) -> list[str]:
    rows = [
        [listed([row["act"]]), _figure(row["regret"]), listed([row["answered_by"]])]
        for row in facts["answers"]
    ]
    title = "Who answers each act left out"
    if facts["rule"] == "set regret":
        title += ", if one kept act had to serve for every belief"
    return _table(title, ["act", "regret", "answered by"], rows, ", none worse")


def listed(names: Sequence[str], most: int = FIRST_ACTS) -> str:
    """The first few names."""
    shown = ", ".join(f'"{name}"' if "," in name else name for name in names[:most])
    return printable(shown) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def _figure(value: float) -> str:
    return rounded(value) if isfinite(value) else "none"


def _span(ends: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(map(rounded, ends)))


def _cells(row: Facts, names: str = "acts") -> list[str]:
    return [
        _figure(row["regret"]) + ("" if row["optimal"] else "*"),
        listed(row[names], MOST_IN_CELL),
    ]


def stretch_name(stretch: float) -> str:
    """How far the beliefs were moved, in words."""
    between = f"{-stretch:.0%} narrower" if stretch < 0 else f"{stretch:.0%} toward vacuous"
    return {-1.0: "one distribution", 0.0: "as stated", 1.0: "vacuous"}.get(stretch, between)


def _table(title: str, headings: list[str], rows: list[list[str]], rest: str = "") -> list[str]:
    """The first rows under their headings, without any column that is empty."""
    columns: list[list[str]] = []
    for heading, *cells in zip(headings, *rows[:MOST_ROWS], strict=True):
        if any(cells):
            width = max(map(len, [heading, *cells]))
            pad = str.ljust if heading in LEFT_ALIGNED or not columns else str.rjust
            columns.append([pad(cell, width) for cell in [heading, *cells]])
    lines = ["  " + "  ".join(line).rstrip() for line in zip(*columns, strict=True)]
    if len(rows) > MOST_ROWS:
        lines.append(f"  and {len(rows) - MOST_ROWS:,} more{rest}; --json lists them all")
    return ["", title, *lines] if rows else []
