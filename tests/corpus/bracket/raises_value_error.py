# expect: missing-guard
# loses: bracket_guards
def bracket(phi, step=1.0, max_iter=60):
    for _ in range(max_iter):
        here, there = phi(step), phi(3 * step)
        if here < 0 and here <= there:
            return 0, step, 3 * step
        step = step * 3 if here < 0 else step / 3
    raise ValueError("could not bracket a minimum")
