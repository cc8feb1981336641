"""The tests of relief devices: recording one, and what falls due when."""
