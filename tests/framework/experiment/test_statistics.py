import itertools
import json

import numpy as np
import pytest
import scipy

from ilskit.experiment.reporting import estimates, statistics
from ilskit.experiment.reporting.signed_rank import sign_flip, signed_rank, signed_scores
from support import FIXTURES


def test_holm():
    assert statistics.holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def test_the_tests_on_known_cases():
    clear = np.arange(1.0, 11)[:, None] * [1, 2, 4]
    (pair,) = statistics.compare(clear[:, :2]).pairs
    assert (pair.first, pair.wins, pair.p) == (0, 10, pytest.approx(2 / 2**10))
    three = statistics.compare(clear)
    assert three.friedman == pytest.approx((scipy.stats.chi2.sf(20, 2), 1))
    assert [pair.p for pair in three.pairs] == pytest.approx([6 / 2**10] * 3)
    assert statistics.compare(np.ones((5, 3))).friedman == (1, 0)


def test_ranks_and_friedman_with_ties_are_scipys():
    rng = np.random.default_rng(1)
    for algorithms in range(3, 12):
        costs = rng.integers(4, size=(15, algorithms)).astype(float)
        result, test = statistics.compare(costs), scipy.stats.friedmanchisquare(*costs.T)
        assert result.ranks == pytest.approx(scipy.stats.rankdata(costs, axis=1).mean(axis=0))
        concordance = test.statistic / (15 * (algorithms - 1))
        assert result.friedman == pytest.approx((test.pvalue, concordance))


def test_twelve_wins_and_four_losses_of_one_size():
    differences = np.array([0.3 - 0.2] * 6 + [0.1] * 6 + [-0.1] * 4 + [0] * 3)
    assert signed_rank(differences, 100) == (pytest.approx(0.0768127), 0.5, True)


def test_p_against_all_the_signs():
    rng = np.random.default_rng(1)
    for _ in range(60):
        differences = rng.choice([-3, -2, -1, 1, 2, 3, 4.5], rng.integers(1, 11))
        ranks = scipy.stats.rankdata(abs(differences))
        sums = np.array(list(itertools.product((-1, 1), repeat=len(ranks)))) @ ranks
        p = np.mean(abs(sums) >= abs(np.sign(differences) @ ranks))
        assert signed_rank(differences, 100).p == pytest.approx(p)


def test_the_approximation_is_close_where_it_takes_over():
    rng = np.random.default_rng(1)
    for sizes in (1, 3, 1000):
        differences = rng.integers(1, sizes + 1, 200) * np.where(np.arange(200) < 115, 1.0, -1.0)
        assert signed_rank(differences, 0).p == pytest.approx(signed_rank(differences, 200).p, 0.03)


def test_the_figures_are_those_of_r():
    """The fixture says how R made them."""
    for table in json.loads((FIXTURES / "statistics-r.json").read_text())["tables"]:
        costs = np.array(table["costs"], float)
        result = statistics.compare(costs)
        ours = {tuple(sorted((pair.first, pair.second))): pair.p for pair in result.pairs}
        assert [ours[pair] for pair in sorted(ours)] == pytest.approx(table["holm"], 1e-6)
        assert result.friedman[0] == pytest.approx(table["friedman"], 1e-6)
        first = costs[:, 0]
        assert estimates.rate_interval((first < 2).sum(), len(first)) == pytest.approx(
            table["rate"]
        )


@pytest.mark.parametrize(
    ("runs", "misses", "cases"), [(10, 0.1, 1), (30, 0.1, 3), (100, 0.1, 20), (10, 1, 1)]
)
def test_the_interval_of_the_mean_gap_holds_its_level(runs, misses, cases):
    """Student's covers the first of these 55% of the time."""
    rng = np.random.default_rng(runs)
    shape = 1000, cases, runs // cases
    samples = rng.exponential(1, shape) * (rng.random(shape) < misses)
    intervals = [estimates.mean_interval(gaps) for gaps in samples.tolist() if np.any(gaps)]
    assert min(low for low, _ in intervals) >= 0
    wrong = sum(not low <= misses <= high for low, high in intervals)
    assert scipy.stats.binomtest(wrong, len(intervals), 0.05, "greater").pvalue > 0.05


def test_the_interval_of_many_gaps_is_nearly_students():
    gaps = np.random.default_rng(1).normal(-3, 1, 4000)
    student = scipy.stats.ttest_1samp(gaps, 0).confidence_interval()
    assert estimates.mean_interval([gaps]) == pytest.approx(student, abs=0.005)


def test_the_interval_of_equal_misses_starts_where_that_of_their_rate_does():
    low, high = estimates.mean_interval([[0.5] * 3 + [0] * 17])
    rate = scipy.stats.binomtest(3, 20).proportion_ci()
    assert (low, high > rate.high / 2) == (pytest.approx(rate.low / 2), True)


def test_an_interval_that_cannot_hold_its_level_gives_way_to_the_reason():
    assert estimates.mean_interval([[0, 1], [2, 3]]) == "too few runs"
    assert estimates.mean_interval([]) == "too few runs"
    assert estimates.mean_interval([[0] * 50]) == "all gaps equal"
    assert estimates.mean_interval([[0.1] * n for n in range(1, 12)]) == "all gaps equal"


def sample(rng, algorithms, cases, seeds):
    """Identical algorithms, with ties, a censored tail and failures."""
    costs = np.minimum(rng.exponential(2, (cases, seeds, algorithms)).round(), 4)
    return np.where(rng.random(costs.shape) < 0.05, np.inf, costs)


def comparison(costs):
    return statistics.compare(statistics.Sample(list(costs)).ranked())


@pytest.mark.parametrize(("algorithms", "tables"), [(2, 400), (7, 200), (16, 40)])
def test_identical_algorithms_seldom_differ(algorithms, tables):
    rng = np.random.default_rng(algorithms)
    results = (comparison(sample(rng, algorithms, 30, 2)) for _ in range(tables))
    false = sum(any(pair.p < 0.05 for pair in result.pairs) for result in results)
    assert scipy.stats.binomtest(false, tables, 0.05, "greater").pvalue > 0.05


def test_a_planted_difference_is_found_and_splits_the_groups():
    costs = sample(np.random.default_rng(1), 8, 40, 3)
    costs[:, :, 5] += 3
    result = comparison(costs)
    assert {pair.second for pair in result.pairs if pair.p < 0.05} == {5}
    assert (result.order[-1], result.groups()) == (5, [range(7), range(7, 8)])


def test_very_many_algorithms_are_corrected_for_all_pairs():
    costs = np.arange(1.0, 31)[:, None] * np.arange(1, 121)
    assert [pair.p for pair in statistics.compare(costs).pairs] == [7140 * 2 / 2**30] * 119


def test_a_control_is_corrected_only_for_its_own_pairs():
    costs = np.arange(1.0, 11)[:, None] * np.arange(1, 11)
    pairs = statistics.compare(costs, control=3).pairs
    assert [(pair.first, pair.second) for pair in pairs] == [(x, 3) for x in range(10) if x != 3]
    assert [pair.p for pair in pairs] == pytest.approx([9 * 2 / 2**10] * 9)


def test_the_stratified_p_against_all_the_signs():
    rng = np.random.default_rng(1)
    for _ in range(20):
        problems = [rng.choice([-2, -1, 0, 1, 2, 3.5], size) for size in (1, 4, 7)]
        scores = []
        for differences in problems:
            ranks = scipy.stats.rankdata(abs(found := differences[differences != 0]))
            scores += list(np.sign(found) * ranks * 2 / (len(found) + 1) / len(differences))
        sums = np.array(list(itertools.product((-1, 1), repeat=len(scores)))) @ scores
        p = np.mean(abs(sums) >= abs(sum(scores)) - 1e-9)
        assert sign_flip(np.concatenate(list(map(signed_scores, problems)))) == pytest.approx(p)


def test_the_stratified_test_of_one_large_problem_is_wilcoxons():
    differences = np.random.default_rng(1).normal(0.1, 1, 400)
    p = scipy.stats.wilcoxon(differences).pvalue
    assert sign_flip(signed_scores(differences)) == pytest.approx(p, 0.03)


def test_a_problem_with_many_cases_does_not_outweigh_the_others():
    def problem(blocks, *costs):
        return np.arange(1.0, blocks + 1)[:, None] * costs

    result = statistics.compare_problems([problem(500, 1, 2), *[problem(12, 2, 1)] * 3])
    (pair,) = result.pairs
    assert result.ranks == [1.75, 1.25]
    assert (pair.first, pair.wins, pair.losses, pair.effect, pair.p < 0.01) == (1, 3, 1, 0.5, True)


def test_identical_algorithms_seldom_differ_over_unequal_problems():
    rng, tables, false = np.random.default_rng(1), 150, 0
    for _ in range(tables):
        samples = (statistics.Sample(list(sample(rng, 2, cases, 2))) for cases in (1, 3, 20))
        false += statistics.compare_problems([x.ranked() for x in samples]).pairs[0].p < 0.05
    assert scipy.stats.binomtest(false, tables, 0.05, "greater").pvalue > 0.05
