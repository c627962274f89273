"""An instructor's work before any submission: a new course, its build, and the demo."""
