# expect: correct
class Secant:
    def __init__(self, df, *starts):
        self.df, self.points = df, [(x, df(x)) for x in starts]

    def step(self):
        (u, gu), (v, gv) = self.points[-2:]
        if (gv - gu) / (v - u) <= 0:
            raise RuntimeError("no minimum")
        x = u - gu * (u - v) / (gu - gv)
        self.points.append((x, self.df(x)))
        return x, abs(x - v)


def secant(df, x0, x1, tol=1e-8, max_iter=50):
    search = Secant(df, x0, x1)
    for _ in range(max_iter):
        x, length = search.step()
        if length < tol:
            return x
    raise RuntimeError("did not converge")
