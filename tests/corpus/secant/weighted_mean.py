# expect: correct
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    known = {x: df(x) for x in (x0, x1)}
    steps = 0
    while steps < max_iter:
        (u, gu), (v, gv) = list(known.items())[-2:]
        if (gv - gu) / (v - u) <= 0:
            raise RuntimeError("no minimum")
        t = gu / (gu - gv)
        x = (1 - t) * u + t * v
        if abs(x - v) < tol:
            return x
        known[x] = df(x)
        steps += 1
    raise RuntimeError("did not converge")
