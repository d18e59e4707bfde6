"""Writes an instance of either competition as a ward file.

That text is what `nsp import` saves. It is also how an INRC-I file is loaded, so the two cannot
differ.
"""
