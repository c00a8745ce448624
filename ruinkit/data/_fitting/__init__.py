"""Fit claim laws to data, test them, and carry their uncertainty through to ruin."""
