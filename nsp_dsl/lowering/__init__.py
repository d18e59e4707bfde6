"""Turns a ward into a model that a solver can take.

Each pass has an output of its own:

1. `statements`: rules become tallies, the one primitive, which `tally` defines. `runs`, `patterns`,
   `rests`, `sums`, `staffing`, `fairness` and `endings` each lower one family of statements.
2. `domains`: the shifts that each cell can hold, so that a settled cell needs no variable.
3. `model`: tallies become linear constraints on Boolean variables, in the form that `flat` defines.
4. `cpmpy_model`: the flat model becomes a CPMpy model.

Lint and column generation branch off after the first pass. `schedules` and `automaton` turn one
nurse's tallies into a graph whose paths are her possible schedules.
"""
