# An invented two-shift ward: 28 nurses in three teams. Every rule can be met, so its optimum is 0.
#
#   nsp solve instances/two-shift.yaml -o roster.csv

name: Ward 3 West (invented)
period: 2027-06
holidays: JP

shifts:
  # A sixteen-hour night spans two roster days, so it is written as two shifts.
  # Rules, history and roster files may use a shift's aliases in place of its code.
  日: {name: Day, time: 08:30-17:15, hours: 7.75, aliases: [D]}
  入: {name: Night in, time: 16:30-24:00, hours: 7, aliases: [N1]}
  明: {name: Night out, time: 00:00-09:30, hours: 8.5, aliases: [N2], continues: 入}
  研: {name: Training, hours: 7.75, on_request: true}
  有: {name: Annual leave, leave: true, on_request: true}   # "free", but not a plain day "off"

nurses:
  青木: [team_a, senior]
  石井: [team_a, senior]
  上田: [team_a, senior]
  遠藤: [team_a, senior]
  小川: [team_a]
  加藤: [team_a]
  木村: [team_a]
  工藤: [team_a]
  小林: [team_a, novice]
  斎藤: [team_a, novice]
  佐々木: [team_b, senior]
  清水: [team_b, senior]
  鈴木: [team_b, senior]
  関: [team_b, senior]
  高橋: [team_b]
  千葉: [team_b]
  土屋: [team_b]
  中村: [team_b]
  西田: [team_b, novice]
  野口: [team_c, senior]
  長谷川: [team_c, senior]
  平野: [team_c, senior]
  藤田: [team_c, senior]
  本田: [team_c]
  松本: [team_c]
  森: [team_c]
  山口: [team_c]
  渡辺: {groups: [team_c, novice], from: 2027-06-07}       # off until this day

history:                         # 26 to 31 May
  青木:   明  off 日  日  日  日
  石井:   off 日  入  明  off off
  上田:   入  明  off off off 日
  遠藤:   off 日  off 入  明  off
  小川:   入  明  off off off off
  加藤:   日  入  明  off off 日
  木村:   off 日  off 日  入  明
  工藤:   日  入  明  off 日  off
  小林:   研  off 日  日  日  入
  斎藤:   研  日  日  日  日  off
  佐々木: 日  入  明  off off off
  清水:   明  off off 日  off 入
  鈴木:   日  日  off 日  日  日
  関:     off 日  日  入  明  off
  高橋:   日  日  入  明  off 日
  千葉:   日  off 日  日  off off
  土屋:   明  off 日  off off off
  中村:   入  明  off 日  日  入
  西田:   研  日  off off 入  明
  野口:   日  入  明  off 日  日
  長谷川: 入  明  off 日  日  入
  平野:   日  off 日  日  入  明
  藤田:   日  off 日  off 入  明
  本田:   日  off 入  明  off off
  松本:   off 日  日  入  明  off
  森:     明  off 日  日  日  日
  山口:   off 日  off 入  明  off

rules: |
  use jp_two_shift
  let day = 日
  let night_in = 入
  let night_out = 明

  count off 9..11  # lint: ignore not-pro-rata
  count 入 4..5 for all except novice
  count 入 2..3 for novice  # lint: ignore not-pro-rata
  weekends off at least 1  # lint: ignore not-pro-rata
  consecutive off at most 4

  # Staffing the first half of a night is enough: the pack makes the second follow.
  staff 日 10..11 on workdays soft up to 1
  staff 日 8..9 on not workdays soft up to 1
  staff 入 4 soft up to 1

  staff 日 2..4 for team_a soft up to 1
  staff 日 2..4 for team_b soft up to 1
  staff 日 2..4 for team_c soft up to 1
  staff 入 1..2 for team_a soft up to 1
  staff 入 1..2 for team_b soft up to 1
  staff 入 1..2 for team_c soft up to 1
  staff 日 at least 3 for senior soft up to 1
  staff 入 1..2 for senior soft up to 1
  staff 入 at most 1 for novice soft up to 1

  # A pattern names days in a row, and "on" picks the first of them.
  "A novice's Friday night does not eat the weekend": forbid 入 明 for novice on Fri
  "A newcomer starts on days": assign 日 for 渡辺 on 7..9

  assign 研 for novice on 15
  assign 有 for 加藤 on 21..23
  assign 有 for 平野 on 10..11
  assign off for 青木, 清水 on 12..13
  assign off for 松本 on 26..27
  avoid 入 for 千葉 on Tue, Thu soft 2
