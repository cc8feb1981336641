"""A tube breaks in a shell-and-tube exchanger: the surge, the venting and the fate of the low side."""
