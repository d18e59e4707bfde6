"""The files of the two International Nurse Rostering Competitions, INRC-I and INRC-II.

Instances are read into plain data, of which `writing/inrc` makes a ward. docs/formats.md gives the
scoring.
"""
