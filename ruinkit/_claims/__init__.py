"""One view of a claim law, whatever form the user gave it in."""
