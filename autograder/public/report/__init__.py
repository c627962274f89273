"""What `python -m autograder.public` says: in a terminal, a job summary and annotations."""
