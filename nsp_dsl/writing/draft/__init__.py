"""`nsp init --from`: drafts a first ward file from a real roster.

    past        the roster's own days, as lines of codes
    codes       which codes are work, leave and the day off, by `behaviour` and `customary` words
    nights      which of the shifts are nights
    staffing, sequences, counts, comfort
                the rules that the roster suggests; `groups` makes the bands of `counts`
    text        the ward file

Every rule is soft, since one roster cannot show what the ward requires. So a draft always has a
roster.
"""
