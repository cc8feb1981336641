"""Logged runs in, bytes out: HTML, PDF, spreadsheets, drawings and signatures."""
