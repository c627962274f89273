# expect: correct
import math


def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    x, g, h = x0, df(x0), d2f(x0)
    step, count = math.inf, 0
    while True:
        if h <= 0:
            raise RuntimeError("no minimum")
        if abs(step) < tol:
            print(f"f'({x}) = {df(x)}")
            return x
        if count > max_iter:
            raise RuntimeError("did not converge")
        step = -g / h
        x += step
        g, h = df(x), d2f(x)
        count += 1
