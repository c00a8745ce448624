"""What an instructor hands out, made from the book's own sources. Run `make handouts`."""
