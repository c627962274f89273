# expect: correct
def golden_section(f, a, b, tol=1e-6):
    r = (math.sqrt(5) - 1) / 2
    p, q = b - r * (b - a), a + r * (b - a)
    fp, fq = f(p), f(q)
    while b - a > 2 * tol:
        if fp < fq:
            b, q, fq = q, p, fp
            p = b - r * (b - a)
            fp = f(p)
        else:
            a, p, fp = p, q, fq
            q = a + r * (b - a)
            fq = f(q)
    return (a + b) / 2


def line_search(f, x, h, tol=1e-6):
    fx = f(x)

    def phi(lam):
        return f(x + lam * h) - fx

    z1, _, z3 = bracket(phi)
    return golden_section(phi, z1, z3, tol)
