"""Workers for the grader: forked from a warm process, limited and, on Linux, confined."""
