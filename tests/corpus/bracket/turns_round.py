# expect: outside-interval
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    a, b = 0.0, step
    fa, fb = phi(a), phi(b)
    if fb > fa:
        a, b, fa, fb = b, a, fb, fa
    for _ in range(max_iter):
        c = b + 1.618 * (b - a)
        fc = phi(c)
        if fc >= fb:
            return tuple(sorted((a, b, c)))
        a, b, fb = b, c, fc
    raise RuntimeError("no bracket")
