"""Reading and writing nbgrader's gradebook. Importing this imports nbgrader."""
