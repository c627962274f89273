"""Unimodal: an autograded course on one-dimensional optimisation."""
