"""Works out where a sheet keeps its days, names and shifts, as a `Layout`.

The steps, in order:

- `day_rows` and `weekday_rows` find cells that count up like days, and `blocks` the rows under
  them. A `View` turns a sheet with its days down on its side, so all of this is written once.
- `name_columns` finds the names. `row_groups` and `nurse_rows` say of each row whose it is, or why
  it is nobody's.
- `stretches` joins the blocks whose days follow on. `titles` and `claims` read what the sheet says
  of its month, and `dating` holds that against the days.
- `grid`, `names_in_cells` and `long_list` each make a `Layout` of one shape of sheet.
  `weekday_lists` first counts the days of a list that has no dates.
- `shapes` picks the shape, and `choice` the sheet.
- `tables`, `places` and `legend` give what is read to those who use it.

Where the evidence disagrees or runs out, the step refuses, and says what would settle it.
"""
