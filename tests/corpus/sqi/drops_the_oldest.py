# expect: wrong-step
# loses: sqi_steps
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    a, b, c = (z3, z2, z1) if z1 == z2 else (z1, z2, z3)
    fa, fb, fc = phi(a), phi(b), phi(c)
    for _ in range(max_iter):
        s = (fb - fa) / (b - a) if a != b else dphi(b)
        t = (fc - fb) / (c - b) if b != c else dphi(b)
        new = (b + c) / 2 - t * (c - a) / (2 * (t - s))
        if min(abs(new - b), abs(new - c)) < tol:
            return new
        a, b, c, fa, fb, fc = b, c, new, fb, fc, phi(new)
    raise RuntimeError("no convergence")
