"""Prints the true values in examples/hross-figures.mjs, with no use of the library. Needs numpy and scipy.

Given the factor, the loss's characteristic function is a product of two powers. It is summed over the bad states, in
which alone the loss can pass the VaR, and inverted as a Fourier series.
"""
import numpy as np
from scipy import optimize, special, stats

LEVEL, EXPOSURE, PERIOD = 0.99, 50_000, 100_000
STATES = np.arange(-6.5, -1.7, 0.0125)
WEIGHTS = 0.0125 * stats.norm.pdf(STATES)
FREQUENCIES = 2 * np.pi / PERIOD * (np.arange(2400) + 0.5)
NODES = np.arange(-7, 7.01, 0.1)
MASSES = 0.1 * stats.norm.pdf(NODES)
FAMILIES = {
    "normal": (lambda p, x: p[0] + p[1] * x, [0.5, 0.1]),
    "lognormal": (lambda p, x: np.exp(p[0] + p[1] * x), [-1, 0.3]),
    "beta": (lambda p, x: special.betaincinv(p[0], p[1], special.ndtr(x)), [1, 1]),
    "kumaraswamy": (lambda p, x: (-np.expm1(special.log_ndtr(-x) / p[1])) ** (1 / p[0]), [1.5, 1.5]),
    "logit-normal": (lambda p, x: special.expit(p[0] + p[1] * x), [0, 1]),
}


def fit(law, mean, deviation):
    value, start = FAMILIES[law]
    gaps = lambda p: [MASSES @ value(p, NODES) - mean, MASSES @ value(p, NODES) ** 2 - mean**2 - deviation**2]
    bounds = ([0.01 if law in ("beta", "kumaraswamy") else -9, 0.01], 99)
    found = optimize.least_squares(gaps, start, bounds=bounds, xtol=1e-15, ftol=1e-15, gtol=1e-15)
    assert found.cost < 1e-20
    return found.x


def transform(law, mean, deviation, loading, ead):
    """Of the loss on default, by state and frequency."""
    if law == "constant":
        return np.exp(1j * FREQUENCIES * ead * (1 - mean))
    value, parameters = FAMILIES[law][0], fit(law, mean, deviation)
    waves = lambda x: np.exp(1j * np.outer(ead * (1 - value(parameters, x)), FREQUENCIES))
    if loading == 1:
        return waves(STATES)
    index = np.arange(-10, 7, 0.1)
    return 0.1 * stats.norm.pdf(index, loading * STATES[:, None], np.sqrt(1 - loading**2)) @ waves(index)


def risk(law, means, deviation, loading):
    product = 1
    for ead, pd, mean in zip([6, 4], [0.01, 0.05], means):
        pds = special.ndtr((special.ndtri(pd) - 0.5 * STATES) / np.sqrt(0.75))[:, None]
        product = product * (1 + pds * (transform(law, mean, deviation, loading, ead) - 1)) ** 5000
    spectrum, mass = WEIGHTS @ product, WEIGHTS.sum()
    shifted = lambda x: spectrum * np.exp(-1j * FREQUENCIES * x) * 2 / PERIOD
    above = lambda x: mass / 2 + np.sum(shifted(x).imag / FREQUENCIES)
    integral = lambda x: mass * x / 2 + np.sum(shifted(x).real / FREQUENCIES**2)
    var = optimize.brentq(lambda x: above(x) - (1 - LEVEL), 2000, 20_000)
    shortfall = var + (integral(0.9 * PERIOD) - integral(var)) / (1 - LEVEL)
    return [round(float(100 * loss / EXPOSURE), 3) for loss in (var, shortfall)]


for law in FAMILIES:
    print("Table 1", law, [fit(law, mean, 0.1).round(5).tolist() for mean in (0.3, 0.5)])
for table, means, deviation in [(2, [0.5, 0.3], 0.1), (3, [0.65, 0.5], 0.3)]:
    print("Table", table, "constant", risk("constant", means, 0, 0))
    for loading in (1, 0):
        for law in FAMILIES:
            print("Table", table, loading, law, risk(law, means, deviation, loading))
for loading in np.arange(11) / 10:
    print("Figure 4", loading, risk("kumaraswamy", [0.5, 0.3], 0.1, loading))
