"""The models, and the mathematics of each."""
