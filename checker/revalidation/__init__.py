"""Revalidation: signing off a site or a plant unit against a run, what is due, and how things stood in the past."""
