# expect: correct
import functools
import math


def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    phi = functools.cache(phi)

    def admissible(a, b, c):
        if a == b < c:
            return dphi(a) <= 0 and phi(c) >= phi(a)
        if a < b == c:
            return dphi(c) >= 0 and phi(a) >= phi(c)
        return a < b < c and phi(b) <= min(phi(a), phi(c))

    def vertex(a, b, c):
        if a == b or b == c:
            far = c if a == b else a
            curve = (phi(far) - phi(b) - dphi(b) * (far - b)) / (far - b) ** 2
            return b - dphi(b) / (2 * curve)
        top = (b**2 - c**2) * phi(a) + (c**2 - a**2) * phi(b) + (a**2 - b**2) * phi(c)
        return top / (2 * ((b - c) * phi(a) + (c - a) * phi(b) + (a - b) * phi(c)))

    previous = math.inf
    for _ in range(max_iter):
        lam = vertex(z1, z2, z3)
        if lam in (z1, z3) or abs(lam - previous) < tol:
            break
        previous = lam
        choices = [(z1, lam, z2), (z2, lam, z3), (lam, z2, z3), (z1, z2, lam)]
        z1, z2, z3 = min((u for u in choices if admissible(*u)), key=lambda u: sum(map(phi, u)))
    return lam
