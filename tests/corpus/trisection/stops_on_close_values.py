# expect: stops-early
# loses: accuracy
def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    while True:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        fp, fq = f(p), f(q)
        if abs(fp - fq) < tol:
            return (p + q) / 2
        if fp < fq:
            b = q
        else:
            a = p
