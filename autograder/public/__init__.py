"""The students' kit: traces, diagnoses, visible checks and plots.

Nothing here imports the rest of `autograder` or implements a method of the course.
"""
