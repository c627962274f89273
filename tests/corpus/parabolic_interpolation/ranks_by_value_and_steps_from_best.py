# expect: correct
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    pts = [(f(x), x) for x in (x0, x1, x2)]
    for _ in range(max_iter):
        (fb, b), (fa, a), (fc, c) = pts = sorted(pts)[:3]
        sa, sc = (fa - fb) / (a - b), (fc - fb) / (c - b)
        bend = (sc - sa) / (c - a)
        if bend <= 0:
            raise RuntimeError("no minimum")
        step = (a - b) / 2 - sa / (2 * bend)
        if abs(step) < tol:
            return b + step
        pts.append((f(b + step), b + step))
    raise RuntimeError("did not converge")
