"""The flows after a tube breaks. All but `forms` load NumPy and SciPy, so import them where they are called."""
