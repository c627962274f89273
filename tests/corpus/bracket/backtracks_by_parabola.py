# expect: correct
def bracket(phi, step=1.0, max_iter=60):
    lo, hi = step / 2, step
    f_lo, f_hi = phi(lo), phi(hi)
    tries = 0
    while f_lo >= 0:
        tries += 1
        if tries > max_iter:
            raise RuntimeError("not a descent direction")
        curve = (f_hi / hi - f_lo / lo) / (hi - lo)
        guess = lo / 2 - f_lo / lo / (2 * curve) if curve > 0 else lo / 2
        hi, f_hi = lo, f_lo
        lo = min(max(guess, 0.1 * lo), 0.5 * lo)
        f_lo = phi(lo)
    before = 0.0
    while f_hi < f_lo:
        tries += 1
        if tries > max_iter:
            raise RuntimeError("unbounded below")
        before, lo, f_lo, hi = lo, hi, f_hi, 3 * hi
        f_hi = phi(hi)
    return before, lo, hi
