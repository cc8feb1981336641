"""Long work in the background, and the files that it reads and writes."""
