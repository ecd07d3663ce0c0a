"""Prints test/math/spread.json. Needs mpmath and SciPy. An argument sets the number of rows a range.

A row is the arguments and then the value. SciPy only picks points; every value comes from mpmath.
"""

import json
import random
import sys

import mpmath as mp
from scipy import special

mp.mp.dps = 50
random.seed(1)
ROWS = int(sys.argv[1]) if len(sys.argv) > 1 else 8
even = random.uniform


def decades(low, high):
    return 10 ** even(low, high)


def either_sign(x):
    return random.choice([x, -x])


def fraction(first, numerator):
    """1 / (first(0) + numerator(1) / (first(1) + ...)), deepened until it settles."""
    depth, last = 32, 0
    while True:
        value = first(depth)
        for n in range(depth, 0, -1):
            value = first(n - 1) + numerator(n) / value
        if abs(last / value - 1) < 1e-30:
            return 1 / value
        depth, last = 3 * depth, value


# mpmath's own incomplete functions give up on large shapes; there, the textbook continued fractions stand in.
def beta_tails(x, y, a, b):
    """The lower and upper tails, and the density of the log odds."""
    if x > (a + 1) / (a + b + 2):
        upper, lower, density = beta_tails(y, x, b, a)
        return lower, upper, density
    density = mp.exp(a * mp.log(x) + b * mp.log(y) + mp.loggamma(a + b) - mp.loggamma(a) - mp.loggamma(b))

    def numerator(n):
        m = n // 2
        return x * (-(a + m) * (a + b + m) if n % 2 else m * (b - m)) / ((a + n - 1) * (a + n))

    lower = mp.betainc(a, b, 0, x, regularized=True) if a + b < 300 else density / a * fraction(lambda n: 1, numerator)
    return lower, 1 - lower, density


def odds_tails(odds, a, b):
    return beta_tails(odds / (1 + odds), 1 / (1 + odds), a, b)


def gamma_tails(x, a):
    density = mp.exp(a * mp.log(x) - x - mp.loggamma(a))
    if a < 300:
        return mp.gammainc(a, 0, x, regularized=True), mp.gammainc(a, x, regularized=True), density
    if x > a:
        upper = density * fraction(lambda n: x - a + 2 * n + 1, lambda n: n * (a - n))
        return 1 - upper, upper, density
    lower = density * fraction(lambda n: a + n, lambda n: x * (-(a + n // 2) if n % 2 else n // 2))
    return lower, 1 - lower, density


def refine(tails, ratio, side, p):
    """Newton's method in the logarithm, from a ratio whose tail rounds to p."""
    for _ in range(2):
        found = tails(ratio)
        ratio *= mp.exp((-1) ** side * (p - found[side]) / found[2])
    return ratio


def bivariate(x, y, rho):
    """Integrates the conditional probability, relative to its peak, since quad's tolerance is absolute."""
    x, y, spread = min(x, y), max(x, y), mp.sqrt(1 - rho * rho)
    density = lambda t: mp.npdf(t) * mp.ncdf((y - rho * t) / spread)
    marks = [x - mp.mpf(4) ** k for k in range(-6, 4)] + [y / rho + k * spread for k in (-9, -3, 0, 3, 9)]
    marks = sorted({t for t in marks + [rho * y + k * spread for k in (-9, -3, 0, 3, 9)] if x - 64 <= t < x} | {x})
    peak = max(map(density, marks))
    with mp.workdps(24):
        return peak * mp.quad(lambda t: density(t) / peak, marks, method="gauss-legendre")


tables = {}


def add(name, arguments, value):
    if 1e-300 < abs(value) < 1e300:
        tables.setdefault(name, []).append([float(x) for x in [*arguments, value]])


def add_beta(p, a, b):
    x = mp.mpf(special.betaincinv(a, b, p) if random.random() < 0.5 else special.betainccinv(a, b, p))
    if not 1e-300 < x < 1:
        return
    a, b = mp.mpf(a), mp.mpf(b)
    tails = beta_tails(x, 1 - x, a, b)
    add("betaCdf", [x, a, b], tails[0])
    add("betaUpperTail", [x, a, b], tails[1])
    for side, name in enumerate(["betaQuantile", "betaUpperQuantile"]):
        p = float(tails[side])
        if 1e-300 < p < 1 - 1e-6:
            odds = refine(lambda odds: odds_tails(odds, a, b), x / (1 - x), side, p)
            add(name, [p, a, b], odds / (1 + odds))
            if side:
                add("betaUpperQuantileComplement", [p, a, b], 1 / (1 + odds))


def add_gamma(p, a):
    x, a = mp.mpf(random.choice([special.gammaincinv, special.gammainccinv])(a, p)), mp.mpf(a)
    if x < 1e-300:
        return
    tails = gamma_tails(x, a)
    add("gammaCdf", [x, a], tails[0])
    add("gammaUpperTail", [x, a], tails[1])
    for side, name in enumerate(["gammaQuantile", "gammaUpperQuantile"]):
        p = float(tails[side])
        if 1e-300 < p < 1 - 1e-6:
            add(name, [p, a], refine(lambda x: gamma_tails(x, a), x, side, p))


def add_student(p, df):
    t, df = mp.mpf(special.stdtrit(df, p)), mp.mpf(df)
    if not 0 < abs(t) < 1e300:
        return
    tails = lambda odds: odds_tails(odds, mp.mpf(0.5), df / 2)
    tail = tails(t * t / df)[1] / 2
    add("studentTCdf", [t, df], tail if t < 0 else 1 - tail)
    add("studentTQuantile", [tail, df], -mp.sqrt(df * refine(tails, t * t / df, 1, 2 * float(tail))))


def add_direct(name, f, *arguments):
    add(name, arguments, f(*map(mp.mpf, arguments)))


# At 50 digits mpmath's K is wrong for some large orders.
bessel = mp.workdps(250)(lambda x, order: mp.besselk(order, x))
kummer = lambda x, a, b: mp.hyp1f1(a, b, x, maxterms=10**6)
for _ in range(ROWS):
    for low, high in [(-3, 0), (-1, 3), (-3, 9), (2, 9)]:
        for p in [even(0, 1), decades(-20, 0), decades(-300, 0)]:
            add_beta(p, decades(low, high), decades(low, high))
            add_gamma(p, decades(low, high))
            add_student(p, decades(low, high))
    for x, order in [(decades(-3, 2.8), even(0, 30)), (decades(-300, 0), decades(-9, 0.3)), (decades(-20, 2), even(0, 3))]:
        add_direct("besselK", bessel, x, either_sign(order))
    add_direct("besselK", bessel, even(30, 700), even(30, 300))
    for x in [decades(-3, 2.8), -decades(-3, 3), -decades(3, 12)]:
        a = decades(-3, 2)
        add_direct("kummerM", kummer, x, a, a + decades(-3, 3))
    add_direct("kummerM", kummer, even(-30, 30), even(-20, 20), decades(-2, 1.5))
    add_direct("kummerM", kummer, -decades(2, 6), even(-20, 20), decades(-2, 1.5))
    add_direct("kummerM", kummer, even(-500, 500), decades(3, 8), decades(8, 9))
    x = even(-6, 6)
    add_direct("bivariateNormalCdf", bivariate, x, even(-6, 6), even(-1, 1))
    add_direct("bivariateNormalCdf", bivariate, even(-25, 5), even(-25, 5), even(-0.9, 1))
    add_direct("bivariateNormalCdf", bivariate, x, x + decades(-9, 0), 1 - decades(-12, 0))
    add_direct("bivariateNormalCdf", bivariate, x, -x + either_sign(decades(-9, -1)), decades(-4, 0) - 1)

bodies = (f'  "{name}": [\n    ' + ",\n    ".join(map(json.dumps, rows)) + "\n  ]" for name, rows in sorted(tables.items()))
print("{\n" + ",\n".join(bodies) + "\n}")
