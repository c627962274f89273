# expect: too-many-evaluations
# loses: evaluations
import math


class Bracket:
    """Three points, of which the middle one is kept the lowest of those inside."""

    def __init__(self, f, a, b):
        self.f = f
        self.xs = [a, (a + b) / 2, b]
        self.ys = [f(x) for x in self.xs]

    def longer_side(self):
        a, m, b = self.xs
        return (a if m - a > b - m else b) - m

    def vertex(self):
        (a, m, b), (fa, fm, fb) = self.xs, self.ys
        p, q = (m - a) * (fb - fm), (b - m) * (fa - fm)
        if p + q > 0:
            u = m + ((b - m) * q - (m - a) * p) / (2 * (p + q))
            if a < u < b:
                return u
        return None

    def add(self, u):
        fu, side = self.f(u), 0 if u < self.xs[1] else 2
        if fu < self.ys[1]:
            self.xs[2 - side], self.ys[2 - side] = self.xs[1], self.ys[1]
            side = 1
        self.xs[side], self.ys[side] = u, fu


def minimize(f, a, b, tol=1e-6):
    if not a < b or tol <= 0:
        raise ValueError("invalid")
    bracket = Bracket(f, a, b)
    while True:
        m, room = bracket.xs[1], bracket.longer_side()
        if abs(room) <= tol:
            return m
        u = bracket.vertex()
        if u is None:
            u = m + 0.381966 * room
        if abs(u - m) < 0.4 * tol:
            u = m + math.copysign(0.4 * tol, room)
        bracket.add(u)
