"""Days and shifts in plain words."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import combinations

from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.model import Post, Ward
from nsp_dsl.ward.names import Lookup, listing, loosely, suggest
from nsp_dsl.ward.period import MONTHS, WEEKDAYS
from nsp_dsl.ward.rules import Shifts
from nsp_dsl.ward.shift_names import ShiftName, choices_in


def month_words(when: date) -> str:
    return MONTHS[when.month - 1][:3]  # not `strftime`, whose words change with the locale


def day_words(when: date) -> str:
    return f"{WEEKDAYS[when.weekday()][:3]} {when.day} {month_words(when)}"


def stretch_words(days: Sequence[date]) -> str:
    if len(days) == 1:
        return f"on {day_words(days[0])}"
    return f"from {day_words(days[0])} to {day_words(days[-1])}"


def shift_words(shifts: Shifts, ward: Ward) -> str:
    if not ward.combinations:
        if shifts == ward.work and len(shifts) > 1:
            return "work"
        return " or ".join(code for code in ward.codes if code in shifts) or "no shift"

    def name_words(name: ShiftName) -> str:
        return f"{name.shifts} as {name.post}" if name.post else name.shifts

    choices = choices_in(shifts, ward)
    if any(choice.without for choice in choices):
        match choices_in(ward.every - shifts, ward):
            case [(name, ())]:
                return f"anything but {name_words(name)}"
    words = (
        name_words(name) + f" (not {', '.join(map(name_words, without))})" * bool(without)
        for name, without in choices
    )
    return " or ".join(words) or "no shift"


def holder_words(post: Post, ward: Ward) -> str:
    if post.holders is None:
        return "anyone"
    return listing(name for name in ward.nurse_named if name in post.holders) or "nobody"


def why_no_cell(text: str, ward: Ward) -> str | None:
    """Say why a text that joins the ward's shifts, such as `N+OC` or `D:chief`, is not a code."""
    joined, has_post, title = loosely(text).partition(":")
    lookup = Lookup(
        {name: each.code for each in ward.shifts for name in (each.code, *each.aliases)}
    )
    codes = [lookup.get(name) or "" for name in joined.split("+")]
    if not ward.combinations or not all(codes):
        return None
    for first, second in combinations(codes, 2):
        if first == second or ward.holding[first].isdisjoint(ward.holding[second]):
            return f"{second} may not be worked beside {first}, as its 'beside' does not list it"
    titles = {name: post.code for post in ward.posts for name in (post.code, *post.aliases)}
    if post := Lookup(titles).get(title):
        held_on = next(each.shifts for each in ward.posts if each.code == post)
        return f"the post {post} is held on {listing(held_on)}"
    return f"this names no post: {suggest(title, titles, 'posts')}" if has_post else None


def days_words(days: Iterable[date]) -> str:
    runs = [
        list(map(date.fromordinal, run)) for run in runs_in(sorted({d.toordinal() for d in days}))
    ]
    return listing(
        day_words(run[0]) + (f" to {day_words(run[-1])}" if run[1:] else "") for run in runs
    )
