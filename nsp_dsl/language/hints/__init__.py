"""Leads from a first guess to the right spelling.

    corrections   finds a corrected line, and reads it as a rule of the ward before offering it
    masking       hides the ward's own names in a line, so that only its English is reworded
    phrasebook    applies the rewordings of `phrases` and `sentences`, which are made of `parts`
    spelled_out   the rewordings that work something out, as from the ward's days and shifts
    offers        the wording of a hint that can be applied as it stands
    forms         what is shown when there is no correction
    keys          the same help for the keys of a ward file

A line is reworded only once it has a mistake, so nothing here can change what a ward means.
"""
