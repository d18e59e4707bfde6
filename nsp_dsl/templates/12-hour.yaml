# An invented 12-hour ward, to start from. Change the nurses and the numbers to your own.

name: My ward
period: 2027-04                  # a month, or 2027-04-05..2027-05-02
# holidays: JP                   # a country code, or a list of dates
# timezone: Asia/Tokyo           # for calendars

shifts:                          # the day off is always there, and is called "off"
  D: {name: Long day, time: 07:30-20:00, hours: 11.5}
  N: {name: Night, time: 19:30-08:00, hours: 11.5}
  T: {name: Training, time: 09:00-17:00, on_request: true}   # only where a request names it
  AL: {name: Annual leave, hours: 7.5, leave: true, on_request: true}

nurses:                          # each with the groups that rules may name; or a staff list's file
  Abe: [senior]
  Endo: [senior]
  Fujii: [senior]
  Goto: [senior]
  Hara: [senior]
  Ikeda: [senior]
  Kato: [senior]
  Kimura: [senior]
  Kondo: []
  Maeda: []
  Mori: []
  Nakano: []
  Ogawa: []
  Okada: []
  Ono: []
  Saito: []

# history:                       # the last days of the period before; or its roster file
#   Abe: D D off N N off
# requests:                      # "nsp sheet" writes a blank one
#   - {file: requests.xlsx, wish: soft 10}

rules: |
  # A rule is hard unless it says "soft". Without "for" and "on", it covers everyone, every day.
  rest at least 11h
  "Two days to recover from nights": rest at least 47h after N
  consecutive work at most 3
  "Room for a second night": forbid D D N soft 3
  hours work at most 48 per week
  count work at most 15
  count N at most 7

  staff D 4..5 on workdays
  staff D 3..4 on not workdays
  staff N 3
  "A senior on every night": staff N at least 1 for senior soft 5

  # Soft rules for comfort and fairness: nights in blocks, days off in pairs, equal shares.
  # Reports name each by its label. To drop one, write: disable "Days off come in pairs"
  use comfort
  let night = N
  let night_end = N
  let part_time = nobody         # they are left out of the equal shares: give each a count
  let rotating = all             # those who take turns at nights and weekends

  # Requests are rules too. At 10, a wish outweighs any one rule of comfort.
  # assign off for Abe on 3, 17..18
  # avoid N for Endo on Wed soft 10
