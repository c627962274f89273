# expect: correct
GOLD = (1 + 5**0.5) / 2


def bracket(phi, step=1.0, max_iter=60):
    left, mid, right = 0.0, float(step), None
    f_mid = phi(mid)
    for _ in range(max_iter):
        if f_mid >= 0:
            right, mid = mid, mid / GOLD**2
            f_mid = phi(mid)
        elif right is not None:
            return [left, mid, right]
        else:
            trial = mid + GOLD * (mid - left)
            f_trial = phi(trial)
            if f_trial > f_mid:
                return [left, mid, trial]
            left, mid, f_mid = mid, trial, f_trial
    raise RuntimeError("no bracket")
