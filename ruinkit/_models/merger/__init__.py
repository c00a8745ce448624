"""Merging firms: the merged model, and how it compares with its parts."""
