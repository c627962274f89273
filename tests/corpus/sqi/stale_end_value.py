# expect: stale-value
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        s = (f2 - f1) / (z2 - z1) if z1 != z2 else dphi(z2)
        t = (f3 - f2) / (z3 - z2) if z2 != z3 else dphi(z2)
        z = (z1 + z2) / 2 - s * (z3 - z1) / (2 * (t - s))
        if abs(z - z2) < tol:
            return z
        fz = phi(z)
        if z < z2 and fz < f2:
            z3, f3, z2, f2 = z2, f2, z, fz
        elif z < z2:
            z1, f1 = z, fz
        elif fz < f2:
            z1, z2, f2 = z2, z, fz
        else:
            z3, f3 = z, fz
    raise RuntimeError("no convergence")
