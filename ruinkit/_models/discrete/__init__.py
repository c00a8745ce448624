"""The surplus in discrete time: the model, and one file for each method."""
