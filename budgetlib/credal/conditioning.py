"""Read the evidence on which a credal set is conditioned (chapter 15)."""

from collections.abc import Mapping
from numbers import Number
from typing import Any

import numpy as np
import pandas as pd

from budgetlib import inputs
from budgetlib.inputs import Floats, Names, default_names


def read_likelihood(evidence: Any, states: Names | None, dimension: int) -> Floats:
    """Read the names of the states still possible, or a likelihood. Its largest entry is 1."""
    numbered = default_names("s", dimension)
    names = states or numbered
    series_of_names = isinstance(evidence, pd.Series) and pd.api.types.is_string_dtype(evidence)
    if series_of_names or not isinstance(evidence, Mapping | pd.Series):
        entries = list(evidence) if pd.api.types.is_list_like(evidence) else [evidence]
        if not all(np.isscalar(entry) or isinstance(entry, Number) for entry in entries):
            raise ValueError(
                "evidence is the names of the states still possible, or a likelihood for each "
                "state; a claim about the probabilities belongs in from_constraints, or after &"
            )
        if _are_names(entries, names, unordered=isinstance(evidence, set | frozenset)):
            if set(names).isdisjoint(numbered) and set(numbered).issuperset(entries):
                names = numbered  # these still serve once a table has lent the set its names
            known = set(names)
            if unknown := [entry for entry in entries if str(entry) not in known]:
                raise ValueError(f"unknown state {unknown[0]!r}; the states are {list(names)}")
            evidence = np.isin(names, list(map(str, entries)))
        else:
            evidence = entries
    likelihood, _ = inputs.per_state(evidence, "a likelihood")
    if named := inputs.labelled(evidence, states)[1]:
        likelihood = likelihood[inputs.positions(names, named)]
    if len(likelihood) != dimension:
        raise ValueError(
            f"a likelihood needs a number for each of {dimension} states, not {len(likelihood)}; "
            f"or name the states still possible, such as {list(names[:2])}"
        )
    inputs.refuse(likelihood < 0, likelihood, names, "a likelihood", "it cannot be negative")
    return likelihood / (likelihood.max() or 1)


def _are_names(entries: list[Any], names: Names, unordered: bool) -> bool:
    if unordered or any(isinstance(entry, str) for entry in entries):
        return True
    # States may be named by numbers, as on a die.
    texts = set(map(str, entries))
    could_be = len(texts) == len(entries) and texts <= set(names)
    if could_be and len(entries) == len(names):
        raise ValueError(
            f"{entries} could name the states or be a likelihood; "
            "write names as text, or a likelihood as a dict"
        )
    return could_be
