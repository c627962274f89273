# expect: correct
from functools import lru_cache


def line_search(f, x, h, tol=1e-6):
    @lru_cache
    def along(t):
        return f(x + t * h)

    def phi(t):
        return along(t) - along(0.0)

    z1, z2, z3 = bracket(phi)
    delta = 1e-5 * z2

    def dphi(t):
        return (phi(t + delta) - phi(t - delta)) / (2 * delta)

    try:
        if z1 == 0 and phi(z3) >= 0:
            z2 = 0.0
        return float(sqi(phi, dphi, z1, z2, z3, tol / 10, 200))
    except RuntimeError:
        return z2
