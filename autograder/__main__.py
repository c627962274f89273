"""`python -m autograder` is the `autograder` command."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="autograder")
