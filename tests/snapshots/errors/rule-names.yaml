period: 2027-04
shifts: [D, E, N]
nurses:
  Sato: [senior]
  佐々木: [team_a]
rules: |
  let late = E | NN
  let night = E | N
  let night = N
  let senior = Sato
  let one = other
  let other = one
  forbid late D
  forbid n X for 佐々木, Stao, seniors on Tues
  forbid N D fro Sato
  staff senior 1
  avoid N for night
  avoid N on 31
  staff N 1 on 2027-05-03
  avoid N on 2027-02-30
  avoid N on 18..17
  avoid N on Mon..3
  avoid N on 6th Tue
  avoid N on 4/3
  use jp_three_shifts
  use common.rules
  use "absent.rules"
  use jp_three_shift
