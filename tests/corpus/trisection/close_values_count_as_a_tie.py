# expect: keeps-wrong-side
# loses: accuracy
import numpy as np


def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    while b - a > 2 * tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        fp, fq = f(p), f(q)
        if np.isclose(fp, fq):
            a, b = p, q
        else:
            a, b = (a, q) if fp < fq else (p, b)
    return (a + b) / 2
