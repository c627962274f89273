# expect: wrong-step
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        if z1 == z2 or z2 == z3:
            c = (max(f1, f3) - f2) / (z3 - z1) ** 2
            z = z2 - dphi(z2) / (2 * c)
        else:
            s = (f2 - f1) / (z2 - z1)
            c = ((f3 - f2) / (z3 - z2) - s) / (z3 - z1)
            z = (z1 + z2) / 2 - s / (2 * c)
        if abs(z - z2) < tol:
            return z
        fz = phi(z)
        if fz < f2:
            z, z2, fz, f2 = z2, z, f2, fz
        if z < z2 or z == z1:
            z1, f1 = z, fz
        else:
            z3, f3 = z, fz
    raise RuntimeError("no convergence")
