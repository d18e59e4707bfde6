"""What a head nurse looks for in a roster, counted straight from its cells."""

import re
from importlib.resources import files

from helpers.support import parse

TEMPLATES = ("two-shift", "three-shift", "12-hour")


def template_ward(name, period):
    text = files("nsp_dsl").joinpath(f"templates/{name}.yaml").read_text(encoding="utf-8")
    return parse(text.replace("2027-04", period, 1))


def spread(roster, code):
    counts = [line.count(code) for line in roster.values()]
    return max(counts) - min(counts)


def flaws(roster):
    """List what makes a template's roster unfit to post."""
    found = [f"{code} differs by more than 2" for code in ("N", "off") if spread(roster, code) > 2]
    patterns = {
        "a lone working day": r"\.\w\.",
        "a lone day off": r"\w\.\w",
        "a lone night": r"[^N]N[^NM]",
        "too little rest after nights": r"[NM](\.?[DE]|\.N)",
    }
    for name, line in roster.items():
        letters = "".join(line).replace("off", ".")
        found += [f"{name} has {flaw}" for flaw in patterns if re.search(patterns[flaw], letters)]
    return found


def roster_csv(dates, roster):
    rows = [["Name", *map(str, dates)], *([name, *line] for name, line in roster.items())]
    return "\n".join(map(",".join, rows)) + "\n"


def departures(ward, old_dates, old, new_dates, new):
    """List where the roster after `old` is unlike it. `ward` knows what the codes really are.

    Staffing is compared on weekdays and at weekends. A nurse's counts are compared in proportion to
    her days on the ward, and, if she had no leave, also as they stand.
    """
    leave = {shift.code for shift in ward.shifts if shift.leave}
    found = []
    for code in (shift.code for shift in ward.shifts if not shift.on_request):
        seen = {True: [], False: []}
        for day, when in enumerate(old_dates):
            seen[when.weekday() > 4].append(sum(line[day] == code for line in old.values()))
        for day, when in enumerate(new_dates):
            counts, count = seen[when.weekday() > 4], sum(row[day] == code for row in new.values())
            if not min(counts) <= count <= max(counts):
                found.append(f"{count} on {code} on {when}")
    for name, line in old.items():
        present = [code for code in line if code not in leave]
        for code in ("N", "入", "off") if len(present) >= 5 else ():
            had, has = present.count(code), new[name].count(code)
            in_proportion = had * len(new_dates) / len(present)
            if abs(has - in_proportion) > 2 or (present == line and abs(has - had) > 2):
                found.append(f"{name} had {had} of {code} in {len(present)} days, and has {has}")
    return found
