"""Names a set of codes by its shifts and posts, so that `D`, `D+OC` and `D:charge` are just D."""

from collections.abc import Iterator
from typing import NamedTuple

from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Shifts


class ShiftName(NamedTuple):
    """`D`, `D+OC` or `work`, or one of those `as` a post, with the codes that it matches."""

    shifts: str
    post: str
    codes: Shifts


class Choice(NamedTuple):
    """The codes of `name`, except those of the names that it is `without`."""

    name: ShiftName
    without: tuple[ShiftName, ...] = ()


def choices_in(shifts: Shifts, ward: Ward) -> list[Choice]:
    """Find a few choices whose union is exactly these codes. It is a greedy set cover."""
    names = list(_names(ward))
    left, found = set(shifts), []
    for name in names:
        if name.codes <= shifts and not left.isdisjoint(name.codes):
            found.append(Choice(name))
            left -= name.codes
    for code in ward.codes:
        if code in left:
            name, without = _name_of(code, ward), []
            kept = name.codes
            # First those that take away nothing which is wanted.
            for other in sorted(names, key=lambda each: bool(each.codes & name.codes & shifts)):
                if code not in other.codes and other.codes & kept - shifts:
                    without.append(other)
                    kept -= other.codes
            found = [each for each in found if not each.name.codes <= kept]
            found.append(Choice(name, tuple(without)))
            left -= kept
    return found


def _names(ward: Ward) -> Iterator[ShiftName]:
    """Yield every name, each before those that it takes in."""
    if ward.combinations and sum(shift.is_work for shift in ward.shifts) > 1:
        yield ShiftName("work", "", ward.work)
    yield from (_name_of(shift.code, ward) for shift in ward.shifts)
    for post in ward.posts:
        if sum(code in ward.work for code in post.shifts) > 1:
            yield ShiftName("work", post.code, ward.with_post(ward.work, post))
    yield from (_name_of(code, ward) for code in ward.codes[len(ward.shifts) :])


def _name_of(code: str, ward: Ward) -> ShiftName:
    contents = ward.contents[code]
    if contents.post is None:
        return ShiftName(code, "", ward.holding[code])
    return ShiftName(ward.without_post(code), contents.post.code, ward.holding[code])
