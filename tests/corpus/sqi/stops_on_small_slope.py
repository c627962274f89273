# expect: correct
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    y1, y2, y3 = phi(z1), phi(z2), phi(z3)
    for _ in range(max_iter):
        if abs(dphi(z2)) < tol or z3 - z1 < tol:
            break
        if z1 == z2:
            d = z3 - z1
            x = z1 - dphi(z1) * d * d / (2 * (y3 - y1 - dphi(z1) * d))
        elif z2 == z3:
            d = z1 - z3
            x = z3 - dphi(z3) * d * d / (2 * (y1 - y3 - dphi(z3) * d))
        else:
            r, q = (z2 - z1) * (y2 - y3), (z2 - z3) * (y2 - y1)
            if abs(r - q) < 1e-14:
                break
            x = z2 - ((z2 - z1) * r - (z2 - z3) * q) / (2 * (r - q))
        y = phi(x)
        if x > z2 and y <= y2:
            z1, y1, z2, y2 = z2, y2, x, y
        elif x > z2:
            z3, y3 = x, y
        elif y <= y2:
            z3, y3, z2, y2 = z2, y2, x, y
        else:
            z1, y1 = x, y
    return z2
