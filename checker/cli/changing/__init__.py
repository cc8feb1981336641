"""The commands for changes, findings and revalidation."""
