"""Prints the constants of assembly/math and assembly/random/normal.ts. Needs mpmath."""

import mpmath as mp

mp.mp.dps = 70


def fit(name, f, low, high, top, bottom=0, warp=lambda s: s):
    """Fits f(x) by P(x) / Q(x), with Q(0) = 1, for x = warp(s) and s from low to high.

    Least squares at Chebyshev nodes, reweighted by the last Q so that the residual is the relative error.
    """
    nodes = 150
    xs = [warp(low + (high - low) * mp.sin(mp.pi * (i + 0.5) / (2 * nodes)) ** 2) for i in range(nodes)]
    ys = [f(x) for x in xs]
    at = lambda coefficients, x: mp.polyval(coefficients[::-1], x)
    q = [1]
    for _ in range(4 if bottom else 1):
        scales = [1 / (y * at(q, x)) for x, y in zip(xs, ys)]
        rows = [
            [s * x**k for k in range(top + 1)] + [-s * y * x**k for k in range(1, bottom + 1)]
            for x, y, s in zip(xs, ys, scales)
        ]
        solution = list(mp.qr_solve(mp.matrix(rows), mp.matrix([s * y for s, y in zip(scales, ys)]))[0])
        p, q = solution[: top + 1], [1] + solution[top + 1 :]
    error = max(abs(at(p, x) / at(q, x) / y - 1) for x, y in zip(xs, ys))
    print(f"// relative error {mp.nstr(error, 2)} before rounding")
    for suffix, coefficients in [("_TOP", p), ("_BOTTOM", q)] if bottom else [("", p)]:
        print(f"const {name}{suffix} = memory.data<f64>({[float(c) for c in coefficients]});")


def upper_quantile(r):
    return mp.findroot(lambda x: mp.log(mp.ncdf(-x)) + r * r, r * mp.sqrt(2))


def central_quantile(d):
    q = mp.sqrt(0.1875 - d)
    return mp.sqrt(2) * mp.erfinv(2 * q) / q


def ziggurat(layers):
    """Finds by bisection the base edge at which layers of equal area end at the density's peak."""
    low, high = mp.mpf(3), mp.mpf(5)
    for _ in range(70):
        base = edge = (low + high) / 2
        height = mp.exp(-base * base / 2)
        area = base * height + mp.sqrt(2 * mp.pi) * mp.ncdf(-base)
        for _ in range(layers - 1):
            height += area / edge
            if height >= 1:
                break
            edge = mp.sqrt(-2 * mp.log(height))
        low, high = (base, high) if height >= 1 else (low, base)
    print(f"const TAIL_START: f64 = {float(base)};\nconst LAYER_AREA: f64 = {float(area)};")


def gauss_legendre(points):
    """Prints the positive nodes, and their weights."""
    legendre = lambda x: mp.legendre(points, x)
    nodes = [mp.findroot(legendre, mp.cos(mp.pi * (i + 0.75) / (points + 0.5)), solver="newton") for i in range(points // 2)]
    weights = [2 / ((1 - x * x) * mp.diff(legendre, x) ** 2) for x in nodes]
    for name, values in [("NODES", nodes), ("WEIGHTS", weights)]:
        print(f"const {name} = memory.data<f64>({[float(value) for value in values]});")


fit("EXP", lambda r: (mp.expm1(r) - r) / r**2, -0.3467, 0.3467, 10)
fit("LOG", lambda z: (2 * mp.atanh(mp.sqrt(z)) / mp.sqrt(z) - 2) / z, 0, 0.02944, 6)
fit("SCALED_TAIL", lambda t: mp.ncdf(-t) * mp.exp(t * t / 2), 0, mp.log(21), 9, 10, lambda s: 2 * mp.expm1(s))
fit("CENTRE", central_quantile, mp.log(0.0625), mp.log(0.25), 8, 8, lambda s: mp.exp(s) - 0.0625)
fit("TAIL", lambda d: upper_quantile(d + 1.625), mp.log(1.625), mp.log(27.3), 11, 11, lambda s: mp.exp(s) - 1.625)
fit("QUOTIENT", lambda x: mp.loggamma(x) / (x - 1) / (x - 2), mp.log(0.5), mp.log(8), 11, 11, mp.exp)
ziggurat(512)
gauss_legendre(12)
