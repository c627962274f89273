# expect: correct
def line_search(f, x, h, tol=1e-6):
    def phi(t):
        return f([xi + t * hi for xi, hi in zip(x, h)]) - f(list(x))

    triple = bracket(phi, 0.01)
    lo, hi = triple[0], triple[-1]
    while hi - lo > tol:
        third = (hi - lo) / 3
        if phi(lo + third) < phi(hi - third):
            hi -= third
        else:
            lo += third
    return lo
