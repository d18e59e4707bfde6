"""Sheets with the days down, sheets with names in the cells, and lists."""

from helpers.ward_sheets.across import footer


def _day_speller(ward, share_of_numbers):
    """Gives the cell that stands for a date. Numbers alone are only used under a title."""
    if ward.has_title and ward.kind == "month" and ward.chance(share_of_numbers):
        return lambda when: when.day
    if ward.chance(0.5):
        return lambda when: when
    form = ward.pick("date_forms")
    return lambda when: ward.spell(form, when)


def _top(ward, page):
    if ward.has_title:
        page.add(*ward.title(), *[[]] * ward.chance(0.5))


def days_down(ward, page):
    _top(ward, page)
    day, has_weekdays, has_total = _day_speller(ward, 0.3), ward.chance(0.6), ward.chance(0.3)
    notes = [ward.pick("note")] * ward.chance(0.3)
    before = [ward.pick("date"), *[ward.pick("weekday")] * has_weekdays]
    if ward.chance(0.2):
        roles = ward.words("roles")
        page.add([""] * len(before) + [roles[at % len(roles)] for at in range(len(ward.names))])
    page.add([*before, *ward.names, *[ward.pick("total")] * has_total, *notes])
    for when, codes in zip(ward.dates, zip(*ward.lines, strict=True), strict=True):
        total = [sum(code in ward.shifts for code in codes)] * has_total
        note = [ward.rng.choice(ward.words("events")) * ward.chance(0.1)] * len(notes)
        page.add(
            [day(when), *[ward.weekdays[when.weekday()]] * has_weekdays, *codes, *total, *note]
        )
    if ward.chance(0.4):
        for code in ward.shifts:
            page.add([code, *[""] * has_weekdays, *(line.count(code) for line in ward.lines)])
    page.add([])
    footer(ward, page, 0)


def long_list(ward, page):
    _top(ward, page)
    rng, day, roles = ward.rng, _day_speller(ward, 0.1), ward.words("roles")
    columns = rng.choice(
        (["name", "date", "shift"], ["date", "name", "shift"], ["date", "shift", "name"])
    )
    for extra in ("staff_id", "role", "weekday", "total", "note"):
        if ward.chance(0.25):
            columns.insert(0 if extra == "staff_id" else rng.randint(1, len(columns)), extra)
    page.add(
        [
            ward.pick(column) or ward.customs.name.split("|")[0] * (column == "name")
            for column in columns
        ]
    )
    cells = [(nurse, at) for nurse in range(len(ward.names)) for at in range(len(ward.dates))]
    if ward.chance(0.5):
        cells.sort(key=lambda cell: cell[1])
    for nurse, at in cells:
        when, code = ward.dates[at], ward.lines[nurse][at]
        values = {
            "name": ward.names[nurse],
            "date": day(when),
            "shift": code,
            "staff_id": 20417 + 37 * nurse,
            "role": roles[nurse % len(roles)],
            "weekday": ward.weekdays[when.weekday()],
            "total": 8 * (code in ward.shifts),
            "note": rng.choice(ward.words("events")) * ward.chance(0.03),
        }
        if code or at in (0, len(ward.dates) - 1):
            page.add([values[column] for column in columns])


def names_in_cells(ward, page):
    """It shows only who works, under the shifts' names."""
    _top(ward, page)
    labels = dict(zip(ward.shifts, ward.words("shift_names"), strict=False))
    ward.lines = [[labels.get(code, "") for code in line] for line in ward.lines]
    if ward.chance(0.5) and len({given for _, given in ward.halves}) == len(ward.halves):
        ward.names = [given for _, given in ward.halves]
    joints = ["\n", "; ", " / ", None] + [", "] * ("," not in ward.names[0])
    joint = ward.rng.choice(joints + ["、"] * 3 * (ward.country in ("JP", "CN")))
    day, has_weekdays = _day_speller(ward, 0.3), ward.chance(0.5)
    rows = [[ward.pick("date"), *map(day, ward.dates)]]
    if has_weekdays:
        rows.append([ward.pick("weekday"), *(ward.weekdays[when.weekday()] for when in ward.dates)])
    for label in labels.values():
        on_duty = [
            [name for name, code in zip(ward.names, codes, strict=True) if code == label]
            for codes in zip(*ward.lines, strict=True)
        ]
        if joint:
            rows.append([label, *map(joint.join, on_duty)])
        else:  # a cell for each name
            for place in range(max(map(len, on_duty))):
                rows.append(
                    [label * (place == 0), *("".join(each[place : place + 1]) for each in on_duty)]
                )
    page.add(*(zip(*rows, strict=True) if ward.chance(0.6) else rows))
    if ward.chance(0.3):
        page.add([], [ward.pick("notes")])
    working = [at for at, line in enumerate(ward.lines) if any(line)]
    ward.names, ward.lines = [ward.names[at] for at in working], [ward.lines[at] for at in working]
