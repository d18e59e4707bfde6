# An invented two-shift ward, to start from. Change the nurses and the numbers to your own.

name: My ward
period: 2027-04                  # a month, or 2027-04-05..2027-05-02
# holidays: JP                   # a country code, or a list of dates
# timezone: Asia/Tokyo           # for calendars

shifts:                          # the day off is always there, and is called "off"
  D: {name: Day, time: 08:30-17:15, hours: 7.75}
  N: {name: Night in, time: 16:30-24:00, hours: 7}
  M: {name: Morning half, time: 00:00-09:30, hours: 8.5, continues: N}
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
#   Abe: D D N M off off
# requests:                      # "nsp sheet" writes a blank one
#   - {file: requests.xlsx, wish: soft 10}

rules: |
  # A rule is hard unless it says "soft". Without "for" and "on", it covers everyone, every day.
  "A night has its morning half": after N require M
  "A morning half has its night": forbid (not N) M
  forbid M work
  consecutive work at most 5
  count free at least 8
  count off at most 12 for all except part_time soft 5
  count N at most 5

  staff D 6..9 on workdays
  staff D 3..4 on not workdays
  staff N 2
  "A senior on every night": staff N at least 1 for senior soft 5

  # Soft rules for comfort and fairness: nights in blocks, days off in pairs, equal shares.
  # Reports name each by its label. To drop one, write: disable "Days off come in pairs"
  use comfort
  let night = N
  let night_end = M
  let part_time = nobody         # they are left out of the equal shares: give each a count
  let rotating = all             # those who take turns at nights and weekends

  # Requests are rules too. At 10, a wish outweighs any one rule of comfort.
  # assign off for Abe on 3, 17..18
  # avoid N for Endo on Wed soft 10
