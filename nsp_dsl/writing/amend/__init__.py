"""Writes a fix into the ward's own text.

`rules` says what takes each broken rule's place, with the help of `line` and `bands`. `files` puts
that into the files, and reads them again to confirm that the fix's roster then passes. `patches`
gives the result as bytes to write.
"""
