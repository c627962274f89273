# expect: correct
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    pts = [(f(x), x) for x in (x0, x1, x2)]
    last = x2
    for _ in range(max_iter):
        (fa, a), (fb, b), (fc, c) = pts
        s = (fb - fa) / (b - a)
        bend = ((fc - fb) / (c - b) - s) / (c - a)
        if bend <= 0:
            raise RuntimeError("no minimum")
        x = (a + b) / 2 - s / (2 * bend)
        if abs(x - last) < tol:
            return x
        pts.remove(max(pts))
        pts.append((f(x), x))
        last = x
    raise RuntimeError("did not converge")
