# expect: correct
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    def go(u, gu, v, left):
        if left == 0:
            raise RuntimeError("did not converge")
        gv = df(v)
        slope = (gv - gu) / (v - u)
        if slope <= 0:
            raise RuntimeError("no minimum")
        w = v - gv / slope
        return w if abs(w - v) < tol else go(v, gv, w, left - 1)

    return go(x0, df(x0), x1, max_iter)
