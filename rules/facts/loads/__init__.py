"""The load that a scenario must relieve, worked out from its cause and the protected equipment."""
