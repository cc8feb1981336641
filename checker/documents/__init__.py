"""Files that back up the register: P&IDs, isometrics, calculations and certificates."""
