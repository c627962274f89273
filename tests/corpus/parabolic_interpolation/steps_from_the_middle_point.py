# expect: correct
def parabolic_interpolation(f, x0, x1, x2, tol=1e-6, max_iter=50):
    u, v, w = x0, x1, x2
    fu, fv, fw = f(u), f(v), f(w)
    for _ in range(max_iter):
        p = (v - u) ** 2 * (fv - fw) - (v - w) ** 2 * (fv - fu)
        q = 2 * ((v - u) * (fv - fw) - (v - w) * (fv - fu))
        if ((fw - fv) / (w - v) - (fv - fu) / (v - u)) / (w - u) <= 0:
            raise RuntimeError("no minimum")
        u, v, w = v, w, v - p / q
        fu, fv, fw = fv, fw, f(w)
        if abs(w - v) < tol:
            return w
    raise RuntimeError("did not converge")
