# expect: correct
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        s1 = dphi(z1) if z1 == z2 else (f2 - f1) / (z2 - z1)
        s2 = dphi(z3) if z2 == z3 else (f3 - f2) / (z3 - z2)
        c = (s2 - s1) / (z3 - z1)
        if c <= 0:
            return z2
        u = (z1 + z2) / 2 - s1 / (2 * c)
        if dphi(u - tol) <= 0 <= dphi(u + tol):
            return u
        fu = phi(u)
        if u > z2:
            if fu <= f2:
                z1, f1, z2, f2 = z2, f2, u, fu
            else:
                z3, f3 = u, fu
        elif fu <= f2:
            z3, f3, z2, f2 = z2, f2, u, fu
        else:
            z1, f1 = u, fu
    raise RuntimeError("cap")
