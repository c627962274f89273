# expect: wrong-order|wrong-step|stops-early
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    pts = [(x0, df(x0)), (x1, df(x1))]
    for _ in range(max_iter):
        (u, gu), (v, gv) = sorted(pts)
        s = (gv - gu) / (v - u)
        if s <= 0:
            raise RuntimeError("no minimum")
        x = v - gv / s
        if abs(x - pts[1][0]) < tol:
            return x
        pts = [(v, gv), (x, df(x))]
    raise RuntimeError("did not converge")
