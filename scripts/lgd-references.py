"""Writes test/support/lgd-references.json with scipy, which takes about 20 s.

    python3 scripts/lgd-references.py

Laws are fitted by root finding on quadratures of their moments. A book's law is a convolution on a fine lattice in each
state, and a quadrature over the states.
"""

import json
from functools import cache
from pathlib import Path

import numpy as np
from scipy import integrate, optimize, special, stats
from scipy.special import expit, ndtr, ndtri

LAWS = ["normal", "lognormal", "beta", "kumaraswamy", "logit-normal", "probit-normal", "squared-normal", "bernoulli"]


def normal_rule(step, reach):
    nodes = np.arange(-reach, reach + step / 2, step)
    weights = stats.norm.pdf(nodes)
    return nodes, weights / weights.sum()


X, WEIGHTS = normal_rule(0.004, 8)


def fit(family, mean, sd, guess):
    def misfit(parameters):
        values = family(*parameters)(X)
        first = WEIGHTS @ values
        return [np.log(first / mean), np.log(WEIGHTS @ (values - first) ** 2 / sd**2)]

    found = optimize.least_squares(misfit, guess, xtol=1e-15, ftol=1e-15, gtol=1e-15)
    assert np.abs(found.fun).max() < 1e-10, (mean, sd, found.fun)
    return family(*found.x)


@cache
def rising(law, mean, sd):
    """The law as a function of a standard normal."""
    if law == "normal":
        return lambda x: mean + sd * x
    if law == "beta":
        size = mean * (1 - mean) / sd**2 - 1
        return lambda x: special.betaincinv(mean * size, (1 - mean) * size, ndtr(x))
    if law == "bernoulli":
        return lambda x: 1.0 * (x > -ndtri(mean))
    if law == "squared-normal":
        spread = optimize.brentq(lambda b: 4 * (mean - b) * b + 2 * b * b - sd**2, 0, mean, xtol=1e-16)
        return lambda x: (np.sqrt(mean - spread) + np.sqrt(spread) * x) ** 2
    family, guess = {
        "lognormal": (lambda a, b: lambda x: np.exp(a + abs(b) * x), [np.log(mean), 0.5]),
        "logit-normal": (lambda a, b: lambda x: expit(a + abs(b) * x), [0, 1]),
        "probit-normal": (lambda a, b: lambda x: ndtr(a + abs(b) * x), [0, 1]),
        "kumaraswamy": (lambda a, b: lambda x: (-np.expm1(special.log_ndtr(-x) / np.exp(b))) ** np.exp(-a), [0, 0.5]),
    }[law]
    return fit(family, mean, sd, guess)


@cache
def logistic_centre(mean, slope):
    return optimize.brentq(lambda a: WEIGHTS @ expit(a - slope * X) - mean, -50, 50, xtol=1e-14)


def lgd_at_index(row, model):
    """The mean LGD given the index that it follows."""
    if model["type"] == "conditional-mean":
        return lambda x: expit(logistic_centre(row["lgd"], model["slope"]) - model["slope"] * x)
    if model.get("of") == "recovery":
        return lambda x: 1 - rising(model["distribution"], 1 - row["lgd"], row.get("lgdSd"))(x)
    return lambda x: rising(model["distribution"], row["lgd"], row.get("lgdSd"))(-x)


def loading_of(row, model):
    return row.get("lgdLoading", model.get("loading", 1))


def lgd_given_default(row, model):
    link = np.sqrt(row["rho"]) * loading_of(row, model) * model.get("factorCorrelation", 1)
    threshold, lgd = ndtri(row["pd"]), lgd_at_index(row, model)
    pd = (lambda x: x < threshold) if link == 1 else (lambda x: ndtr((threshold - link * x) / np.sqrt(1 - link**2)))
    points = [threshold, ndtri(row["lgd"])]
    area = integrate.quad(lambda x: lgd(x) * pd(x) * np.exp(-x * x / 2), -10, 8, points=points, epsabs=1e-15, limit=200)
    return area[0] / np.sqrt(2 * np.pi) / row["pd"]


UNIT, SIZE, ORIGIN = 1 / 128, 16384, 8192
LOSSES = (np.arange(SIZE) - ORIGIN) * UNIT
NOISE, NOISE_WEIGHTS = normal_rule(0.02, 6.5)


def transforms(losses, masses):
    """Of a law, and of that law times the loss. Each loss is shared between its neighbours on the lattice."""
    below = np.floor(losses / UNIT)
    above = losses / UNIT - below
    places = (np.concatenate([below, below + 1]).astype(int) + ORIGIN).clip(0, SIZE - 1)
    law = np.bincount(places, np.concatenate([masses * (1 - above), masses * above]), SIZE)
    return np.fft.rfft(np.roll([law, law * LOSSES], -ORIGIN, axis=1))


@cache
def tabulated(row, model):
    return lgd_at_index(dict(row), dict(model))(X)


def depth_lgds(row, covariance, depth):
    """The paper's model B, with the law of H = U (1 + xi (V - 1/2)) by quadrature over V."""
    uniform = (np.arange(4000) + 0.5) / 4000
    scale = 1 + (uniform - 0.5) / (9 * abs(covariance))
    h, law = depth_law(abs(covariance))
    quantile = np.interp(depth * scale, h, law)
    half = min(row["lgd"], 1 - row["lgd"]) * (0.2 if row.get("collateral") else 1)
    shape = 2 if row.get("collateral") else 0.5
    unit = special.betaincinv(shape, shape, quantile if covariance > 0 else 1 - quantile)
    return row["lgd"] + half * (2 * unit - 1), np.full(4000, 1 / 4000)


@cache
def depth_law(covariance):
    scale = 1 + ((np.arange(20000) + 0.5) / 20000 - 0.5) / (9 * covariance)
    h = np.sinh(np.linspace(-8, 8, 3000)) / np.sinh(8) * scale.max()
    return h, np.array([np.mean(np.where(scale > 0, 0, 1) + np.sign(scale) * (x / scale).clip(0, 1)) for x in h])


def lgds_given(row, model, driver):
    """Values and their probabilities, given the LGD factor or the default's depth."""
    kind, mean = model["type"], row["lgd"]
    if kind == "default-depth":
        return depth_lgds(row, model["covariance"], driver)
    if kind == "index":
        loading = loading_of(row, model)
        own = np.sqrt(1 - loading**2)
        if row.get("lgdSd") == 0:
            return np.array([mean]), np.ones(1)
        if model["distribution"] == "bernoulli":
            chance = ndtr((ndtri(mean) - loading * driver) / own)
            return np.array([0.0, 1.0]), np.array([1 - chance, chance])
        table = tabulated(tuple(row.items()), tuple(model.items()))
        return np.interp(loading * driver + own * NOISE, X, table), NOISE_WEIGHTS
    if kind == "random-shape":
        shape = np.exp(model["logMean"] + model["logSd"] * driver)
        return special.betaincinv(shape, shape * (1 - mean) / mean, ndtr(NOISE)), NOISE_WEIGHTS
    mean, c = lgd_at_index(row, model)(driver), model["dispersion"]
    if model["distribution"] == "gamma":
        return c * special.gammaincinv(mean / c, ndtr(NOISE)), NOISE_WEIGHTS
    return special.betaincinv(c * mean, c * (1 - mean), ndtr(NOISE)), NOISE_WEIGHTS


def on_default(rows, model, driver):
    """The transform of an obligor's loss, then of that law times each facility's loss."""
    laws = [lgds_given(row, model, driver) for row in rows]
    return join([transforms(row["ead"] * lgds, masses) for row, (lgds, masses) in zip(rows, laws)])


def join(parts):
    """Of independent losses, each a law followed by its marked laws."""
    product = lambda skip: np.prod([part[0] for i, part in enumerate(parts) if i != skip], axis=0)
    return np.vstack([product(-1)] + [part[1:] * product(i) for i, part in enumerate(parts)])


DEPTH_EDGES = np.linspace(0, 1, 401) ** 2
DEPTHS = (DEPTH_EDGES[1:] + DEPTH_EDGES[:-1]) / 2


def book_figures(portfolio, model, level):
    names = {}
    for row in portfolio:
        names.setdefault(row.get("obligor", row["id"]), []).append(row)
    k = model.get("factorCorrelation", 1)
    drivers, driver_weights = normal_rule(0.25, 6.5)
    is_by_depth = model["type"] == "default-depth"
    severities = [np.array([on_default(rows, model, z) for z in (DEPTHS if is_by_depth else drivers)]) for rows in names.values()]
    total = 0
    for place, (z, weight) in enumerate(zip(drivers, driver_weights)):
        for other, other_weight in zip(*normal_rule(0.6, 5.4)) if abs(k) < 1 else [(0, 1)]:
            y, parts = k * z + np.sqrt(1 - k * k) * other, []
            for (row, *_), severity in zip(names.values(), severities):
                below = lambda p: ndtr((ndtri(p) - np.sqrt(row["rho"]) * y) / np.sqrt(1 - row["rho"]))
                if is_by_depth:
                    part = np.tensordot(np.diff(below(DEPTH_EDGES * row["pd"])), severity, 1)
                else:
                    part = below(row["pd"]) * severity[place]
                part[0] += 1 - below(row["pd"])
                count = row.get("count", 1)
                parts.append(np.vstack([part[0] ** count, count * part[1:] * part[0] ** (count - 1)]))
            total = total + weight * other_weight * join(parts)
    law, *marked = np.roll(np.fft.irfft(total), ORIGIN, axis=1)
    mean = law @ LOSSES
    sd = np.sqrt(law @ (LOSSES - mean) ** 2)
    cumulative = np.cumsum(law)
    at = np.searchsorted(cumulative, level)
    atom = (cumulative[at] - level) / law[at]

    def figures(part):
        return {
            "expectedLoss": part.sum(),
            "standardDeviation": part @ (LOSSES - mean) / sd,
            "valueAtRisk": part[at] / law[at],
            "expectedShortfall": (part[at + 1 :].sum() + atom * part[at]) / (1 - level),
        }

    rounded = lambda part: [float(f"{value:.7g}") for value in figures(part).values()]
    return rounded(law * LOSSES), [rounded(part) for part in marked]


def for_model(row, model):
    """Without the columns that the model does not read."""
    unread = {"lgdSd", "lgdLoading"} if model["type"] != "index" else set()
    if model.get("distribution") == "bernoulli" and row.get("lgdSd"):
        unread = {"lgdSd"}
    return {key: value for key, value in row.items() if key not in unread}


def index(law, of, **options):
    return {"type": "index", "distribution": law, "of": of, **options}


MOMENTS = [(0.45, 0.25), (0.08, 0.1), (0.9, 0.02), (0.6, 0.44)]
# With rho and loading at 1, the LGD given default is the mean of the law's worst `pd`.
DEFAULTS = [(0.001, 1, 1, 1), (0.3, 1, 1, 1), (0.01, 0.24, 0.5, 1), (1e-6, 0.5, 0.9, 0.6), (0.05, 0.3, 0.7, -0.8)]
PORTFOLIO = [
    {"id": "term", "obligor": "mill", "ead": 4, "pd": 0.03, "rho": 0.3, "lgd": 0.3, "lgdSd": 0.2, "collateral": True},
    {"id": "overdraft", "obligor": "mill", "ead": 2, "pd": 0.03, "rho": 0.3, "lgd": 0.6, "lgdSd": 0.25, "lgdLoading": 0.9},
    {"id": "lease", "obligor": "mill", "ead": 1, "pd": 0.03, "rho": 0.3, "lgd": 0.5, "lgdSd": 0},
    {"id": "shops", "count": 12, "ead": 1, "pd": 0.05, "rho": 0.2, "lgd": 0.45, "lgdSd": 0.25},
    {"id": "yard", "ead": 3, "pd": 0.02, "rho": 0.1, "lgd": 0.5, "lgdSd": 0.3, "lgdLoading": 0},
]
MODELS = [index(law, of, loading=0.6) for law in LAWS for of in ["lgd", "recovery"]] + [
    index("beta", "lgd", loading=0.8, factorCorrelation=0.4),
    index("probit-normal", "lgd", loading=0.8, factorCorrelation=-0.7),
    {"type": "conditional-mean", "distribution": "beta", "slope": 0.8, "dispersion": 3},
    {"type": "conditional-mean", "distribution": "gamma", "slope": 0.8, "dispersion": 0.1, "factorCorrelation": 0.5},
    {"type": "random-shape", "logMean": 0, "logSd": 1},
    {"type": "default-depth", "covariance": 0.03},
    {"type": "default-depth", "covariance": -0.05},
]


def laws():
    slopes = [{"type": "conditional-mean", "slope": slope, "dispersion": 3} for slope in [0.5, -4]]
    for model in [index(law, of) for law in LAWS for of in ["lgd", "recovery"]] + slopes:
        for mean, sd in MOMENTS:
            row = for_model({"lgd": mean, "lgdSd": sd}, model)
            given = [
                lgd_given_default({**row, "pd": pd, "rho": rho}, {**model, "factorCorrelation": k, "loading": loading if model["type"] == "index" else 1})
                for pd, rho, loading, k in DEFAULTS
            ]
            yield [model, row, [float(f"{value:.9g}") for value in given]]


def books():
    for model in MODELS:
        yield [model, *book_figures([for_model(row, model) for row in PORTFOLIO], model, 0.99)]


references = {"defaults": DEFAULTS, "laws": list(laws()), "portfolio": PORTFOLIO, "level": 0.99, "unit": UNIT, "books": list(books())}
Path(__file__).parent.parent.joinpath("test/support/lgd-references.json").write_text(json.dumps(references))
