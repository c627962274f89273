# expect: correct
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    g0, g1 = df(x0), df(x1)
    if abs(g0) < abs(g1):
        x0, x1, g0, g1 = x1, x0, g1, g0
    for _ in range(max_iter):
        inverse = (x1 - x0) / (g1 - g0) if g1 != g0 else 0
        if inverse <= 0:
            raise RuntimeError("no minimum")
        dx = -g1 * inverse
        x0, g0 = x1, g1
        x1 += dx
        g1 = df(x1)
        if abs(dx) < tol or g1 == 0:
            return x1
    raise RuntimeError("did not converge")
