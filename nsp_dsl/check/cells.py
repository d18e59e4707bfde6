"""Checks `assign` and `avoid`, and the rules that every ward has without writing them."""

from collections.abc import Iterator

from nsp_dsl.check.lines import Miss, RosterLine
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Assign, Avoid, Rule, Shifts
from nsp_dsl.ward.words import holder_words


def unwanted_shifts(line: RosterLine, days: tuple[int, ...], shifts: Shifts) -> Iterator[Miss]:
    """Find the days among `days` on which the nurse has one of `shifts`."""
    return (Miss((line.name,), (day,), 1, 1) for day in days if line.get(day) in shifts)


def unrequested_shifts(ward: Ward, lines: dict[str, RosterLine]) -> Iterator[tuple[Rule, Miss]]:
    """Find `on_request` shifts that no request names, each with a rule made up to report it."""
    days = tuple(ward.period.days)
    for shift in ward.shifts:
        if not shift.on_request:
            continue
        requested = {
            (name, day)
            for rule in ward.rules
            if isinstance(rule.statement, Assign) and shift.code in rule.statement.named
            for name in rule.nurses
            for day in rule.days
        }
        only = ward.holding[shift.code]
        text = f"{shift.code} is given only on request"
        rule = Rule(Avoid(only), tuple(lines), days, None, shift.span, text)
        for name, line in lines.items():
            for miss in unwanted_shifts(line, days, only):
                if (name, miss.days[0]) not in requested:
                    yield rule, miss


def wrong_posts(ward: Ward, lines: dict[str, RosterLine]) -> Iterator[tuple[Rule, Miss]]:
    """Find posts that their nurses may not hold, and shifts that lack the post which they need."""
    days, bans = tuple(ward.period.days), []
    for post in ward.posts:
        if post.holders is not None:
            others = tuple(name for name in lines if name not in post.holders)
            held = ward.with_post(ward.every, post)
            text = f"the post {post.code} is only for {holder_words(post, ward)}"
            bans.append(Rule(Avoid(held), others, days, None, post.span, text))
    for shift in ward.shifts:
        if shift.needs_post:
            cells = (ward.contents[code] for code in ward.holding[shift.code])
            bare = frozenset(cell.code for cell in cells if not cell.post_on(shift))
            text = f"{shift.code} needs a post"
            bans.append(Rule(Avoid(bare), tuple(lines), days, None, shift.span, text))
    for rule in bans:
        assert isinstance(rule.statement, Avoid)
        for name in rule.nurses:
            for miss in unwanted_shifts(lines[name], days, rule.statement.shifts):
                yield rule, miss


def shifts_while_absent(
    ward: Ward, roster: Roster, lines: dict[str, RosterLine]
) -> Iterator[tuple[Rule, Miss]]:
    """Find shifts before a nurse's `from` or after her `until`, each with a made-up rule."""
    for nurse in ward.nurses:
        away = tuple(day for day in ward.period.days if day not in lines[nurse.name])
        text = f"{nurse.name} is off while not on the ward's staff"
        rule = Rule(Assign(frozenset({OFF})), (nurse.name,), away, None, nurse.span, text)
        for day in away:
            if roster[nurse.name][day] != OFF:
                yield rule, Miss(rule.nurses, (day,), 1, 1)
