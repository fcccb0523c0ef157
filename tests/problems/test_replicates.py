import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import budgetlib as bl
from budgetlib.problems import from_replicates

ANY = bl.credal.vacuous(2)
RUNS = 200


def noisy(replicates=4, acts=5, states=2):
    return np.random.default_rng(0).normal(size=(replicates, acts, states))


def as_long(values):
    cells = [(f"r{r}", f"a{a + 1}", f"s{s + 1}", x) for (r, a, s), x in np.ndenumerate(values)]
    return pd.DataFrame(cells, columns=["replicate", "act", "state", "payoff"]).dropna()


def test_two_acts_in_one_state_get_the_paired_t_bound():
    values = noisy(6, 2, 1)
    problem = from_replicates(list(values), bl.credal.vacuous(1), 0.95)
    test = stats.ttest_rel(values[:, 1, 0], values[:, 0, 0], alternative="less")
    assert problem.regret.loc["a1", "a2"] == pytest.approx(test.confidence_interval(0.95).high)


@pytest.mark.parametrize("missing", [False, True])
def test_what_all_acts_share_changes_no_regret(missing):
    values = noisy()
    if missing:
        values[0, 1], values[2, 3, 0] = np.nan, np.nan
    shifted = values + 100 * noisy(4, 1, 2)
    expected = from_replicates(list(values), ANY).regret.to_numpy()
    for form in (list(shifted), as_long(shifted).sample(frac=1, random_state=0)):
        regret = from_replicates(form, ANY).regret.sort_index().sort_index(axis=1)
        assert regret.to_numpy() == pytest.approx(expected)


def test_means_with_missing_values_are_those_of_least_squares():
    values = noisy(states=1)
    values[0, 1], values[2, 3] = np.nan, np.nan
    long = as_long(values)
    design = pd.get_dummies(long[["act", "replicate"]], dtype=float)
    effects = np.linalg.lstsq(design, long["payoff"])[0][:5]
    means = from_replicates(long, bl.credal.vacuous(1)).payoffs.loc[
        list(bl.problems.five_acts().acts)
    ]
    assert np.diff(means["s1"]) == pytest.approx(np.diff(effects))


@pytest.mark.filterwarnings("ignore:every act's values")  # s2's shared effects happen to rise
def test_unlabelled_rows_are_paired_only_when_their_order_can_mean_that():
    values = noisy() + 10 * noisy(4, 1, 2)
    long, paired = as_long(values).drop(columns="replicate"), from_replicates(values, ANY)
    assert from_replicates(long, ANY).error == pytest.approx(paired.error)
    for doubtful in (long.sort_values("payoff"), long.iloc[1:]):
        problem = from_replicates(doubtful, ANY)
        means = doubtful.groupby(["act", "state"])["payoff"].mean()
        assert problem.payoffs.stack().sort_index().tolist() == pytest.approx(means.tolist())
        assert problem.error > 2 * paired.error


def test_states_are_matched_by_name_and_costs_are_passed_on():
    values = noisy() * [1, 50]
    frames = [pd.DataFrame(each, columns=["calm", "wild"]) for each in values]
    named = from_replicates(frames, bl.credal.precise({"wild": 0.1, "calm": 0.9}), costs=True)
    assert named.error == pytest.approx(
        from_replicates(values, bl.credal.precise([0.9, 0.1])).error
    )
    assert named.costs and named.payoffs["wild"].tolist() == pytest.approx(
        values.mean(axis=0)[:, 1]
    )


NOISES = {
    "normal": lambda random, shape: random.normal(size=shape),
    "skewed": lambda random, shape: random.exponential(size=shape) - 1,
    "by act": lambda random, shape: (
        random.normal(size=shape) * np.geomspace(1, 10, shape[1])[:, None]
    ),
    "by state": lambda random, shape: random.normal(size=shape) * np.geomspace(10, 1, shape[2]),
}


@pytest.mark.sweep
@pytest.mark.parametrize("noise", NOISES)
@pytest.mark.parametrize("shape", [(2, 4, 3), (3, 12, 4), (8, 30, 2)], ids=str)
def test_the_promise_holds_at_least_as_often_as_stated(noise, shape):
    random, (_, acts, states) = np.random.default_rng(0), shape
    beliefs = bl.credal.contaminated(np.ones(states) / states, 0.1)
    p = beliefs.maximiser(np.eye(states)[0])
    held = held_by_means = 0
    for _ in range(RUNS):
        truth = random.normal(0, 0.5, (acts, states))
        values = truth + NOISES[noise](random, shape) + random.normal(0, 3, (shape[0], 1, states))
        values[2:][random.random(values[2:].shape) < 0.2] = np.nan
        problem = from_replicates(values, beliefs)
        found, worth = bl.shortlist(problem, 1), truth @ p
        shortfall = worth.max() - worth[problem.positions(found)].max()
        held += shortfall <= max(0, found.regret)
        held_by_means += shortfall <= max(0, found.regret - 2 * problem.error)
    assert held >= 0.9 * RUNS > held_by_means


def test_replicates_without_noise_bring_a_warning():
    with pytest.warns(UserWarning, match="no noise"):
        assert from_replicates([np.eye(2), np.eye(2) + 0.1], ANY).error == 0


@pytest.mark.parametrize(
    ("replicates", "cause"),
    [
        (noisy(1), "noise cannot be estimated"),
        (as_long(noisy(1)).drop(columns="replicate"), "noise cannot be estimated"),
        (as_long(noisy(1)).iloc[1:], "act 'a1' has no value in state 's1'"),
        (as_long(noisy()).assign(replicate="r"), "two values in state 's1' of replicate 'r'"),
        (as_long(noisy()).assign(act=None), "has no act"),
        (as_long(noisy()).assign(payoff="n/a"), "act 'a1' in state 's1' is n/a"),
        (pd.DataFrame(np.eye(2)), "columns act, state and payoff"),
        ([np.eye(2), np.ones((3, 2))], "2 acts by 2 states"),
        (noisy(states=3), "3 states, the credal set 2"),
        ([[1, 2], [3, 4]], "must be a row"),
        ([], "list of payoff tables"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_replicates_are_refused(replicates, cause):
    with pytest.raises(ValueError, match=cause):
        from_replicates(replicates, ANY)


@pytest.mark.parametrize("confidence", [90, 1, 0.1, "high"])
def test_a_bad_confidence_is_refused(confidence):
    with pytest.raises(ValueError, match="confidence must be"):
        from_replicates(noisy(), ANY, confidence)


@pytest.mark.parametrize(
    ("once", "named"), [(np.s_[1:, :, 1], "state 's2';"), (np.s_[1:, 2:4], "act 'a3' and 1 more;")]
)
def test_noise_that_was_never_measured_is_pointed_out(once, named):
    values = noisy()
    values[once] = np.nan
    with pytest.warns(UserWarning, match=named):
        from_replicates(list(values), ANY)


def test_values_sorted_within_each_act_are_not_paired_in_silence():
    long = as_long(noisy()).sort_values(["act", "payoff"])
    assert from_replicates(long, ANY).error == pytest.approx(from_replicates(noisy(), ANY).error)
    with pytest.warns(UserWarning, match="add a column named replicate"):
        from_replicates(long.drop(columns="replicate"), ANY)


def test_a_shortlist_states_its_confidence_also_after_pickling():
    kept = pickle.loads(pickle.dumps(bl.shortlist(from_replicates(noisy(), ANY, 0.975), 2)))
    assert "an approximate margin" in str(kept) and "at 97.5% confidence" in str(kept)
