"""The Weibull and system functions, against scipy and closed forms."""

import numpy as np
import pytest
from scipy.stats import weibull_min

from gearxl.core.system import SeriesSystem
from tests.support import assert_refused, call


@pytest.mark.parametrize("seed", range(10))
def test_the_distribution_matches_scipy(seed):
    l10, slope, ftb, life, reliability = np.random.default_rng(seed).uniform([1, 0.5, 0, 0, 0.01], [99, 4, 0.9, 200, 1])
    peer = weibull_min(slope, ftb * l10, l10 * (1 - ftb) / (-np.log(0.9)) ** (1 / slope))
    assert call("WEIBULL_SURVIVAL", life, l10, slope, ftb) == pytest.approx(peer.sf(life))
    assert call("WEIBULL_DENSITY", life, l10, slope, ftb) == pytest.approx(peer.pdf(life))
    assert call("WEIBULL_LIFE", reliability, l10, slope, ftb) == pytest.approx(peer.isf(reliability))
    assert call("WEIBULL_MEAN", l10, slope, ftb) == pytest.approx(peer.mean())
    assert SeriesSystem(l10, slope, ftb).mean_life() == pytest.approx(peer.mean())


@pytest.mark.parametrize("seed", range(10))
def test_system_life_and_survival_invert(seed):
    rng = np.random.default_rng(seed)
    l10s, slopes, counts = 10 ** rng.uniform(-3, 9, 5), rng.uniform(0.5, 5, 5), rng.integers(1, 9, 5)
    ftbs, reliabilities = rng.uniform(0, 0.9, 5) * (seed % 2), rng.uniform(0.01, 0.999, 4)
    lives = call("SYSTEM_LIFE", l10s, slopes, reliabilities, ftbs, counts)
    np.testing.assert_allclose(np.ravel(call("SYSTEM_SURVIVAL", lives, l10s, slopes, ftbs, counts)), reliabilities)


def test_equal_slopes_have_a_closed_form():
    l10 = (10**-1.5 + 20**-1.5) ** (-1 / 1.5)
    assert call("SYSTEM_WEIBULL", [10, 20], 1.5) == [pytest.approx([l10, 1.5])]
    assert call("SYSTEM_LIFE", [[10, 20, None]], [1.5, 1.5, None]) == pytest.approx(l10)
    assert call("SYSTEM_CAPACITY", [10, 20], 0.5, 3) == pytest.approx(l10)
    assert call("SYSTEM_LIFE", 10, 2, None, None, 4) == pytest.approx(5)


def test_infinite_life_stays_infinite():
    assert call("WEIBULL_LIFE", 0.99, 1e99, 1.5) == call("SYSTEM_LIFE", [1e99, 1e99], 1.5, 0.99, 0.2) == 1e99
    assert call("WEIBULL_SURVIVAL", 1e90, 1e99, 0.1) == 1
    assert call("SYSTEM_LIFE", [1e99, 7], [0.01, 2]) == pytest.approx(7)


def test_lists_that_do_not_match_are_refused():
    assert_refused("#VALUE!", "slopes has 2 entries and l10s has 3", "SYSTEM_LIFE", [1, 2, 3], [1, 2])
    assert_refused("#VALUE!", "entry 2 of l10s is empty", "SYSTEM_LIFE", [1, None, 3], 2)
    assert_refused("#VALUE!", "entry 2 of slopes is empty", "SYSTEM_LIFE", [1, 2], [2, None])
    assert_refused("#NUM!", "type 90%", "SYSTEM_LIFE", [1, 2], 2, 90)
