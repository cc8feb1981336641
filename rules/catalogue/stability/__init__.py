"""Whether a valve stays open once it has lifted."""
