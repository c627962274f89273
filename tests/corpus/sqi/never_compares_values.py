# expect: wrong-step
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    p = [(z, phi(z)) for z in (z1, z2, z3)]
    for _ in range(max_iter):
        (a, fa), (b, fb), (c, fc) = p
        s = (fb - fa) / (b - a) if a != b else dphi(b)
        t = (fc - fb) / (c - b) if b != c else dphi(b)
        z = (a + b) / 2 - s * (c - a) / (2 * (t - s))
        if abs(z - b) < tol:
            return z
        p = [p[0], (z, phi(z)), p[1]] if z < b else [p[1], (z, phi(z)), p[2]]
    raise RuntimeError("no convergence")
