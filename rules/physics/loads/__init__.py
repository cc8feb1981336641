"""What the relief loads need of geometry, curves and real fluids."""
