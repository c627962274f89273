# expect: correct
import itertools


class NoMinimum(RuntimeError):
    pass


def iterates(df, d2f, x):
    while True:
        yield x
        bend = d2f(x)
        if bend <= 0:
            raise NoMinimum(x)
        x = x - df(x) / bend


def newton(df, d2f, x0, tol=1e-8, max_iter=50):
    for old, new in itertools.islice(itertools.pairwise(iterates(df, d2f, x0)), max_iter):
        if abs(new - old) < tol:
            return new
    raise RuntimeError("did not converge")
