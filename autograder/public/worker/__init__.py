"""Run a notebook in another process, which is believed in nothing.

`session` is the trusted side and `serve` the worker's. Only `channel`'s messages pass between.
"""
