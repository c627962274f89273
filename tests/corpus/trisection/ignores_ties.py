# expect: never-stops
# loses: accuracy
def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    while b - a > 2 * tol:
        p, q = a + (b - a) / 3, b - (b - a) / 3
        fp, fq = f(p), f(q)
        if fp < fq:
            b = q
        elif fp > fq:
            a = p
    return (a + b) / 2
