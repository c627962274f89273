# expect: too-many-evaluations
# loses: sqi_evaluations
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        a = (f2 - f1) / (z2 - z1) if z1 != z2 else dphi(z2)
        b = (f3 - f2) / (z3 - z2) if z2 != z3 else dphi(z2)
        z = (z1 + z2) / 2 - a * (z3 - z1) / (2 * (b - a)) if b > a else z2
        fz = phi(z)
        if fz < f2:
            z1, f1, z3, f3 = (z1, f1, z2, f2) if z < z2 else (z2, f2, z3, f3)
            z2, f2 = z, fz
        elif z < z2:
            z1, f1 = z, fz
        elif z > z2:
            z3, f3 = z, fz
    return z2
