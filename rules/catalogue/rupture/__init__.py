"""Rules on a broken tube in a shell-and-tube exchanger."""
