"""A whole design, and the file and link that hold it."""
