"""Sound, noise and resonance in piping."""
