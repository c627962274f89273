# expect: stops-early
# loses: sqi_accuracy
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        a = dphi(z1) if z1 == z2 else (f1 - f2) / (z1 - z2)
        b = dphi(z3) if z3 == z2 else (f3 - f2) / (z3 - z2)
        z = (z2 + z3) / 2 - b * (z3 - z1) / (b - a) / 2
        fz = phi(z)
        if abs(fz - f2) < tol:
            return z
        if fz < f2 and z < z2:
            z3, f3 = z2, f2
        elif fz < f2:
            z1, f1 = z2, f2
        elif z < z2:
            z1, f1 = z, fz
        else:
            z3, f3 = z, fz
        if fz < f2:
            z2, f2 = z, fz
    raise RuntimeError("no convergence")
