"""A made-up class for `autograder demo`, as the files that Canvas would give its instructor."""
