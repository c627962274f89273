# expect: correct
def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for _ in range(max_iter):
        if (h := d2f(x0)) <= 0:
            raise RuntimeError("no minimum")
        if (g := df(x0)) == 0.0 or abs((x := x0 - g / h) - x0) < tol:
            return x0 if g == 0.0 else x
        x0 = x
    raise RuntimeError("did not converge")
