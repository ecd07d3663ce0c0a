"""Writes test/optimize/references.json: optima over all 256 default states of an invented book, by scipy.

Usage: python3 scripts/optimize-references.py
"""

import itertools
import json
from pathlib import Path

import numpy as np
from scipy.optimize import linprog, minimize
from scipy.stats import norm

LEVEL, RHO = 0.995, 0.35
PD = np.array([0.004, 0.01, 0.025, 0.05, 0.006, 0.012, 0.02, 0.06])
LGD = np.array([0.6, 0.5, 0.45, 0.4, 0.7, 0.45, 0.55, 0.35])
RETURN = np.array([0.006, 0.011, 0.02, 0.032, 0.009, 0.012, 0.021, 0.03])
# The South starts with no exposure, and its factor is independent of the North's.
EAD = np.array([400, 300, 200, 100, 0, 0, 0, 0])
NORTH = np.array([1, 1, 1, 1, 0, 0, 0, 0])
SECURED = np.array([0, 1, 0, 1, 0, 1, 0, 1])

states = np.array(list(itertools.product([0, 1], repeat=8)))
nodes, masses = np.polynomial.hermite_e.hermegauss(120)
given = norm.cdf((norm.ppf(PD) - np.sqrt(RHO) * nodes[:, None]) / np.sqrt(1 - RHO))
chances = np.where(states[:, None, :] == 1, given, 1 - given)
probability = np.prod(
    [chances[:, :, side].prod(axis=2) @ masses / masses.sum() for side in (NORTH == 1, NORTH == 0)], axis=0
)
losses = states * LGD
covariance = np.cov(losses.T, aweights=probability, bias=True)


def programme(rows=(), most=1.0, cap=None):
    """Rockafellar and Uryasev, over the shares, the VaR and an excess for each state. `rows` are (a, b): a x <= b."""
    count = len(states)
    padded = lambda shares: np.r_[shares, np.zeros(1 + count)]
    shortfall = np.r_[np.zeros(8), 1, probability / (1 - LEVEL)]
    extra = [(padded(a), b) for a, b in rows] + ([] if cap is None else [(shortfall, cap)])
    found = linprog(
        shortfall if cap is None else padded(-RETURN),
        np.vstack([np.c_[losses, -np.ones(count), -np.eye(count)]] + [a for a, _ in extra]),
        np.r_[np.zeros(count), [b for _, b in extra]],
        [padded(np.ones(8))],
        [1],
        [(0, most)] * 8 + [(None, None)] + [(0, None)] * count,
    )
    assert found.success
    return abs(found.fun)


def deviation(least_return, most):
    found = minimize(
        lambda x: 1e3 * x @ covariance @ x,
        np.full(8, 1 / 8),
        method="SLSQP",
        bounds=[(0, most)] * 8,
        constraints=[
            {"type": "eq", "fun": lambda x: x.sum() - 1},
            {"type": "ineq", "fun": lambda x: 100 * (RETURN @ x - least_return)},
        ],
        options={"ftol": 1e-13},
    )
    assert found.success
    return np.sqrt(found.fun / 1e3)


references = {
    "portfolio": [
        {
            "id": f"L{i}",
            "ead": int(EAD[i]),
            "pd": PD[i],
            "lgd": LGD[i],
            "rho": RHO,
            "return": RETURN[i],
            "factor": "North" if NORTH[i] else "South",
            "kind": "secured" if SECURED[i] else "unsecured",
        }
        for i in range(8)
    ],
    "level": LEVEL,
    "probabilities": [float(f"{p:.10g}") for p in probability],
    "free": programme(),
    "earning": programme([(-RETURN, -0.022)], most=0.25),
    "grouped": programme([(-NORTH, -0.7), (SECURED, 0.5), (1 - SECURED, 0.5)]),
    "cappedReturn": programme(cap=0.17),
    "deviation": deviation(0.02, 0.2),
}
path = Path(__file__).parent.parent / "test/optimize/references.json"
path.write_text(json.dumps(references) + "\n")
