"""Setting, capacity and the piping losses of a relief device."""
