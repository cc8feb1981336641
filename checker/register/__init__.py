"""The register: the site's records with their revisions, its settings, and the ways in which they change."""
