# expect: correct
class Bracket:
    def __init__(self, lo, hi):
        self.lo, self.hi = lo, hi

    def at(self, t):
        return (1 - t) * self.lo + t * self.hi

    def cut(self, f):
        left, right = self.at(1 / 3), self.at(2 / 3)
        if f(right) - f(left) > 0:
            self.hi = right
        else:
            self.lo = left


def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    bracket = Bracket(a, b)
    for _ in range(1000):
        bracket.cut(f)
        if bracket.hi - bracket.lo < tol:
            break
    return bracket.at(0.5)
