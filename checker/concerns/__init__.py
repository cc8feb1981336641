"""Concerns: the findings of one record on one topic, listed and acted on together.

Nothing about a concern is logged. A step on it is the same step on each of its findings, in one write.
"""
