"""Plain functions of SI numbers for what no closed formula gives."""
