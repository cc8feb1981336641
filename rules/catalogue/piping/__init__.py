"""Velocity limits in lines, outlet pipes and headers."""
