# expect: wrong-step
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        s12 = dphi(z2) if z1 == z2 else (f2 - f1) / (z2 - z1)
        s23 = dphi(z2) if z2 == z3 else (f3 - f2) / (z3 - z2)
        z = (z1 + z2) / 2 - s12 / ((s23 - s12) / (z3 - z1))
        if abs(z - z2) < tol:
            return z
        fz = phi(z)
        if z > z2:
            z1, f1, z2, f2, z3, f3 = (z2, f2, z, fz, z3, f3) if fz < f2 else (z1, f1, z2, f2, z, fz)
        else:
            z1, f1, z2, f2, z3, f3 = (z1, f1, z, fz, z2, f2) if fz < f2 else (z, fz, z2, f2, z3, f3)
    return z2
