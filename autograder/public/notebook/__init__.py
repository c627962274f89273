"""Read a notebook however it was saved, and find the student's work in it."""
