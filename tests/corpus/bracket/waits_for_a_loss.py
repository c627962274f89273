# expect: crashes
# loses: bracket_accuracy
def bracket(phi, step=1.0, max_iter=60):
    gains = phi(step) < 0
    for _ in range(max_iter):
        other = step * 2 if gains else step / 2
        if (phi(other) < 0) != gains:
            return 0.0, min(step, other), max(step, other)
        step = other
    raise RuntimeError("phi never changes sign")
