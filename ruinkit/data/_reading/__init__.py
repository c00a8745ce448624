"""Read a file of claims as people really save it."""
