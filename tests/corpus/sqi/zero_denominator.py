# expect: crashes
# loses: sqi_accuracy
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    f1, f2, f3 = phi(z1), phi(z2), phi(z3)
    last = None
    for k in range(max_iter):
        s = dphi(z1) if z1 == z2 and k < 2 else (f2 - f1) / (z2 - z1)
        t = dphi(z3) if z2 == z3 and k < 2 else (f3 - f2) / (z3 - z2)
        z = (z1 + z2) / 2 - s * (z3 - z1) / (2 * (t - s))
        fz = phi(z)
        if last is not None and 0 < abs(z - last) < tol:
            return z
        last = z
        if fz < f2:
            z, fz, z2, f2 = z2, f2, z, fz
            if z == z1:
                continue
        if z < z2:
            z1, f1 = z, fz
        else:
            z3, f3 = z, fz
    raise RuntimeError("no convergence")
