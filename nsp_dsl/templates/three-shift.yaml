# An invented three-shift ward, to start from. Change the nurses and the numbers to your own.

name: My ward
period: 2027-04                  # a month, or 2027-04-05..2027-05-02
# holidays: JP                   # a country code, or a list of dates
# timezone: Asia/Tokyo           # for calendars

shifts:                          # the day off is always there, and is called "off"
  D: {name: Day, time: 08:30-17:00, hours: 7.5}
  E: {name: Evening, time: 16:30-01:00, hours: 7.5}
  N: {name: Night, time: 24:30-33:00, hours: 7.5}             # in the night after the roster day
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
  Kondo: [senior]
  Maeda: [senior]
  Mori: []
  Nakano: []
  Ogawa: []
  Okada: []
  Ono: []
  Saito: []

# history:                       # the last days of the period before; or its roster file
#   Abe: D D E N off off
# requests:                      # "nsp sheet" writes a blank one
#   - {file: requests.xlsx, wish: soft 10}

rules: |
  # A rule is hard unless it says "soft". Without "for" and "on", it covers everyone, every day.
  rest at least 11h
  rest at least 24h after N
  consecutive work at most 5
  consecutive N at most 2
  count free at least 8
  count off at most 12 for all except part_time soft 5
  count E|N at most 9
  count E at most 5 soft 3

  staff D 6..9 on workdays
  staff D 3..5 on not workdays
  staff E 2
  staff N 2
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
