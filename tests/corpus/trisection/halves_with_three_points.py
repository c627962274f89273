# expect: wrong-rate
# loses: rate
def trisection(f, a, b, tol=1e-6):
    if not (a < b and tol > 0):
        raise ValueError
    m = (a + b) / 2
    fm = f(m)
    while b - a > 2 * tol:
        p, q = (a + m) / 2, (m + b) / 2
        fp, fq = f(p), f(q)
        if fp < fm:
            b, m, fm = m, p, fp
        elif fq < fm:
            a, m, fm = m, q, fq
        else:
            a, b = p, q
    return m
