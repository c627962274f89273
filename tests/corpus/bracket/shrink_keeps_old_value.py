# expect: crashes|stale-value
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    lo, mid = 0.0, step
    value = phi(mid)
    for _ in range(max_iter):
        if value >= 0:
            mid /= 2
            continue
        ahead = phi(2 * mid)
        if ahead >= value:
            return lo, mid, 2 * mid
        lo, mid, value = mid, 2 * mid, ahead
    raise RuntimeError("no bracket")
