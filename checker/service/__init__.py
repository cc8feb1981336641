"""The web service: pages and a JSON API over the functions that the commands call."""
