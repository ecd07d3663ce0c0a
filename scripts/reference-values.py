"""Prints test/assembly/references.json. Needs mpmath. An argument sets the number of rows a range.

A row is [input, the nearest f64 to the true value, the true value less that f64 in ULPs].
"""

import json
import math
import random
import sys

import mpmath as mp

mp.mp.dps = 60
random.seed(1)
ROWS = int(sys.argv[1]) if len(sys.argv) > 1 else 12


def even(low, high):
    return [random.uniform(low, high) for _ in range(ROWS)]


def decades(low, high, sign=1, about=0):
    return [about + sign * 10**power for power in even(low, high)]


def quantile(p):
    if p > 0.5:
        return -quantile(1 - p)
    return mp.findroot(lambda x: mp.log(mp.ncdf(x) / p), 1 - mp.sqrt(-2 * mp.log(p)))


def row(f, x):
    true = f(mp.mpf(x))
    return json.dumps([x, float(true), round(float((true - float(true)) / math.ulp(float(true))), 2)])


small = decades(-20, 0) + decades(-20, 0, -1)
tables = {
    "exp": (mp.exp, small + even(-2, 2) + even(-708, 709) + even(-745, -708) + even(709.4, 709.78)),
    "expm1": (mp.expm1, small + even(-1, 1) + even(0.3, 0.5) + even(-45, 45) + even(700, 709.78)),
    "log": (mp.log, even(0.5, 2) + decades(-15, -1, -1, 1) + decades(-308, 308) + decades(-323, -308)),
    "log1p": (mp.log1p, small + even(-1, 2) + decades(-15, -1, 1, -1) + decades(0, 20) + decades(-320, 308)),
    "normalDensity": (mp.npdf, even(-3, 3) + even(-38.6, 38.6)),
    "normalCdf": (mp.ncdf, small + even(-5, 0) + even(0, 9) + even(-37, -5) + even(-38.5, -37)),
    "logNormalCdf": (
        lambda x: mp.log(mp.ncdf(x)) if x < 0 else mp.log1p(-mp.ncdf(-x)),
        even(-3, 3) + even(3, 38) + even(-40, -3) + even(-45, -40) + decades(1.6, 12, -1),
    ),
    "normalQuantile": (
        quantile,
        even(0, 1) + even(0.05, 0.08) + decades(-12, -1) + decades(-323, -12)
        + decades(-15, -1, -1, 1) + decades(-15, -1, 1, 0.5),
    ),
    "logGamma": (
        mp.loggamma,
        even(0, 3) + even(3, 12) + decades(-15, -1, -1, 1) + decades(-15, -1, 1, 2)
        + decades(-320, 0) + decades(1, 10) + decades(10, 305),
    ),
    "stirlingError": (
        lambda x: mp.loggamma(x) - (x - 0.5) * mp.log(x) + x - mp.log(2 * mp.pi) / 2,
        even(1, 8) + even(8, 12) + decades(1, 10),
    ),
}  # fmt: skip
bodies = (f'  "{name}": [\n    ' + ",\n    ".join(row(f, x) for x in xs) + "\n  ]" for name, (f, xs) in tables.items())
print("{\n" + ",\n".join(bodies) + "\n}")
