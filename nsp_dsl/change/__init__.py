"""Other rosters for a ward that has one.

Repairs and alternatives have no solver of their own. Each builds another ward, gives it to the
ordinary search, and restates the result in the terms of the first ward. For a repair, `absences`
finds who is away, `excuses` what that breaks, and `easing` rewrites those rules.

`cover` and `swap` use no solver at all. They put each change through the checker, in `trial`.
"""
