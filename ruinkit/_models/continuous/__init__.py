"""The Cramér-Lundberg model, and one file for each of its methods."""
