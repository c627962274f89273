"""The command line: options and printing, one module for each group of commands."""
