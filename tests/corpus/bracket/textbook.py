# expect: correct
def bracket(phi, step=1.0, max_iter=60):
    a, b = 0.0, step
    fa, fb = phi(a), phi(b)
    if fb >= fa:
        for _ in range(max_iter):
            c, b = b, b / 2
            if phi(b) < fa:
                return a, b, c
        raise RuntimeError("phi never falls")
    for _ in range(max_iter):
        c = 2 * b
        fc = phi(c)
        if fc >= fb:
            return a, b, c
        a, b, fb = b, c, fc
    raise RuntimeError("phi falls for ever")
