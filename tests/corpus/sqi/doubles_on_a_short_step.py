# expect: correct
import math


class Triple:
    def __init__(self, phi, dphi, *points):
        self.phi, self.dphi = phi, dphi
        self.z = list(points)
        self.f = [phi(z) for z in points]

    def slope(self, i):
        run = self.z[i + 1] - self.z[i]
        return (self.f[i + 1] - self.f[i]) / run if run > 1e-9 else self.dphi(self.z[1])

    def vertex(self):
        down, up = self.slope(0), self.slope(1)
        return (up * sum(self.z[:2]) - down * sum(self.z[1:])) / (2 * (up - down))

    def put(self, i, z, f):
        self.z[i], self.f[i] = z, f


def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    t = Triple(phi, dphi, z1, z2, z3)
    for _ in range(max_iter):
        x, best = t.vertex(), t.z[1]
        if abs(x - best) <= tol:
            if dphi(best - tol) <= 0 <= dphi(best + tol):
                return best
            x = best - math.copysign(tol, dphi(best))
        y = phi(x)
        if y < t.f[1]:
            t.put(0 if x > best else 2, best, t.f[1])
            t.put(1, x, y)
        else:
            t.put(2 if x > best else 0, x, y)
    raise RuntimeError("sqi did not converge")
