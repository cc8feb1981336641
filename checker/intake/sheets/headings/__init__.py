"""From the words above a column to the key of the record format that it holds."""
