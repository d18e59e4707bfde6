# An invented surgical ward, with a nurse in charge of each shift and standby at night.
# It shows posts, standby beside a day shift, and a double shift as a last resort.
#
#   nsp solve instances/surgical.yaml

name: Surgical ward (invented)
period: 2027-05-03..2027-05-16
timezone: Europe/London

shifts:
  E: {name: Early, time: 07:00-15:00, hours: 7.5}
  L: {name: Late, time: 15:00-22:00, hours: 6.5, beside: [E]}
  N: {name: Night, time: 21:30-07:30, hours: 9.5}
  OC: {name: On call, time: 22:00-07:00, hours: 1, on_call: true, beside: [L]}
  AL: {name: Annual leave, hours: 7.5, leave: true, on_request: true}

posts:
  C: {name: In charge, for: senior, shifts: [E, L]}
  T: {name: Theatre, for: scrub, shifts: [E]}

nurses:
  Abara: [senior, scrub]
  Brandt: [senior]
  Chen: [senior]
  Dalton: [senior]
  Evans: [senior, scrub]
  Faruk: [scrub]
  Grant: [scrub]
  Haddad: [scrub]
  Iqbal: []
  Jones: []
  Kovac: []
  Lowe: [junior]
  Moss: [junior]

history:                         # 27 April to 2 May
  Abara:  E:C E:C off off L:C   L:C
  Brandt: off off E:C E:C E:C   off
  Chen:   L:C L:C off off off   E:C
  Dalton: off N   N   off off   off
  Evans:  E:T off L:C L:C off   off
  Faruk:  off E:T E:T E:T L+OC  off
  Grant:  N   off off E   E     L+OC
  Haddad: L   L   off off N     N
  Iqbal:  off off N   N   off   off
  Jones:  E   E   off N   N     off
  Kovac:  N   N   off off off   N
  Lowe:   off off L   L   off   E
  Moss:   E   E   E   off off   off

rules: |
  staff E 3 on weekdays
  staff E 2 on weekends
  staff L 2
  staff N 2
  staff E as C 1
  staff L as C 1
  staff E as T 1 on weekdays
  staff OC 1
  apart N for junior

  # Standby is not work, so it has rules of its own.
  avoid OC for junior
  count OC at most 2 soft 5 up to 1
  "No early after a night on call": forbid OC E
  avoid OC except L soft 1

  rest at least 11h
  rest at least 47h after N
  consecutive work at most 5
  consecutive N at most 3
  hours at most 80
  hours at least 50 soft
  "Double shifts are a last resort": avoid E+L soft 20
  count work as C at least 3 for senior soft 2

  assign AL for Chen on 10..12
  assign off for Abara on 8..9 soft 5
  assign off for Grant, Lowe on 15..16 soft 5
