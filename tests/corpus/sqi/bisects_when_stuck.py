# expect: correct
def sqi(phi, dphi, z1, z2, z3, tol=1e-6, max_iter=100):
    lo, mid, hi = [(z, phi(z)) for z in (z1, z2, z3)]

    def slope(p, q):
        return dphi(p[0]) if p[0] == q[0] else (q[1] - p[1]) / (q[0] - p[0])

    slow = False
    for _ in range(max_iter):
        width = hi[0] - lo[0]
        s, t = slope(lo, mid), slope(mid, hi)
        x = (lo[0] + mid[0]) / 2 + s / (s - t) * width / 2
        if abs(x - mid[0]) < tol:
            return x
        if slow:
            x = (mid[0] + max(lo[0], hi[0], key=lambda end: abs(end - mid[0]))) / 2
        new = (x, phi(x))
        four = sorted([lo, mid, hi, new])
        lo, mid, hi = four[:3] if four[1][1] < four[2][1] else four[1:]
        slow = not slow and hi[0] - lo[0] > width / 2
    raise RuntimeError("too many steps")
