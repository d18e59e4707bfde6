"""Fills a roster into the ward's own sheet.

target     finds the roster's cells, and says why a sheet cannot take a roster
spellings  chooses what to write for each shift
filling    decides which cells change, edits the file, and reads the result back
cautions   words the warnings
"""
