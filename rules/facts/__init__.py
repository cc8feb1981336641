"""The named quantities that rules read, by subject."""
