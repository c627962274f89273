# expect: correct
def secant(df, x0, x1, tol=1e-8, max_iter=50):
    xs, gs = [x0, x1], [df(x0), df(x1)]
    while abs(xs[-1] - xs[-2]) >= tol:
        if len(xs) - 2 >= max_iter:
            raise RuntimeError("did not converge")
        if (gs[-1] - gs[-2]) * (xs[-1] - xs[-2]) <= 0:
            raise RuntimeError("no minimum")
        xs.append((xs[-2] * gs[-1] - xs[-1] * gs[-2]) / (gs[-1] - gs[-2]))
        gs.append(df(xs[-1]))
    return xs[-1]
