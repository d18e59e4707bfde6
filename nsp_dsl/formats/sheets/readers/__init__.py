"""From a file to its cells, with a reader for each kind of file."""
