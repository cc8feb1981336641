"""Rules that start from the protected equipment."""
