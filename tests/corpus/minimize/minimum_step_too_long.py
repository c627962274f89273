# expect: never-stops
# loses: accuracy evaluations rate
import math
from functools import cache

PHI = (1 + 5**0.5) / 2


def minimize(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError("invalid arguments")
    f = cache(f)

    def lagrange_vertex(x, y, z):
        weights = [f(p) / ((p - q) * (p - r)) for p, q, r in ((x, y, z), (y, z, x), (z, x, y))]
        if sum(weights) <= 0:
            return math.nan
        return x + (weights[0] * (y + z - 2 * x) + weights[1] * (z - x) + weights[2] * (y - x)) / (
            2 * sum(weights)
        )

    def narrow(lo, hi, best, poor):
        """`poor` says that the last step was parabolic and gained less than a golden one."""
        x = best[0]
        if hi - lo < tol:
            return x
        room = max(lo - x, hi - x, key=abs)
        u = lagrange_vertex(*best) if len(best) == 3 and not poor else math.nan
        parabolic = lo < u < hi
        if not parabolic:
            u = x + room / PHI**2
        if abs(u - x) < tol:
            u = x + math.copysign(tol, room)
        winner, loser = sorted((x, u), key=f)
        ends = (loser, hi) if loser < winner else (lo, loser)
        poor = parabolic and ends[1] - ends[0] > (hi - lo) / PHI
        return narrow(*ends, sorted([*best, u], key=f)[:3], poor)

    return narrow(a, b, [(a + b) / 2], False)
