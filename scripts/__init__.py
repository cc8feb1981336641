"""Development tools that write parts of the manual or check a release. They are not installed."""
