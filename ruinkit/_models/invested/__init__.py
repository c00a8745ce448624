"""The reserve with investment and inflation, and one file for each of its methods."""
