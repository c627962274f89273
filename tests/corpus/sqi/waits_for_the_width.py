# expect: crashes|too-many-evaluations
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    steps = 0
    while z3 - z1 > tol:
        steps += 1
        if steps > max_iter:
            raise RuntimeError("the bracket is still wide")
        a = (f2 - f1) / (z2 - z1) if z1 < z2 else dphi(z2)
        b = (f3 - f2) / (z3 - z2) if z2 < z3 else dphi(z2)
        z = (z1 + z2) / 2 - a * (z3 - z1) / (2 * (b - a))
        fz = phi(z)
        if z <= z2:
            z1, f1, z2, f2, z3, f3 = (z1, f1, z, fz, z2, f2) if fz < f2 else (z, fz, z2, f2, z3, f3)
        else:
            z1, f1, z2, f2, z3, f3 = (z2, f2, z, fz, z3, f3) if fz < f2 else (z1, f1, z2, f2, z, fz)
    return z2
