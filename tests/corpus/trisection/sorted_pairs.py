# expect: correct
import numpy as np


def trisection(f, a, b, tol=1e-6):
    if a >= b or tol <= 0:
        raise ValueError("invalid input")
    ends = [a, b]
    while (ends[1] - ends[0]) / 2 >= tol:
        inner = [np.dot(w, ends) / 3 for w in ((2, 1), (1, 2))]
        worse = max((0, 1), key=lambda i: f(inner[i]))
        ends[worse] = inner[worse]
    return sum(ends) / 2
