# expect: missing-guard
# loses: bracket_guards
def bracket(phi, step=1.0, max_iter=60):
    best = phi(step)
    for _ in range(60):
        if best >= 0:
            step /= 2
            best = phi(step)
            continue
        further = phi(2 * step)
        if further >= best:
            return 0.0, step, 2 * step
        step, best = 2 * step, further
    raise RuntimeError("no bracket")
