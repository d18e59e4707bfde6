"""A calendar for each nurse, as a revision of the one that she may have imported already.

A nurse's day keeps its UID, and so does a second or third duty of that day. Its SEQUENCE rises, and
its DTSTAMP is renewed, only when the duty changes, is cancelled or comes back (RFC 5545, sections
3.8.7.2 and 3.8.7.4).
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, date, datetime, time, timedelta
from hashlib import sha1
from itertools import count
from pathlib import Path
from typing import NamedTuple
from uuid import NAMESPACE_OID
from zoneinfo import ZoneInfo

from nsp_dsl.report.ics_text import Duty, Event, calendar_text
from nsp_dsl.ward.clock import on_day
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.rules import Times

_NAMESPACE = NAMESPACE_OID.bytes


def calendar_paths(path: Path, names: Iterable[str]) -> dict[str, Path]:
    """`roster.ics` gives `roster-Sato.ics` and so on, apart even where case is ignored."""
    paths: dict[str, Path] = {}
    taken: set[str] = set()
    for name in names:
        safe = re.sub(r"[^\w-]+", "_", name)[:60]
        while loosely(safe) in taken:
            safe += "_"
        taken.add(loosely(safe))
        paths[name] = path.with_name(f"{path.stem}-{safe}{path.suffix}")
    return paths


def _uuid5(key: str) -> str:
    """As `uuid.uuid5`, which would take half of all the time. Diaries hold these UIDs for good."""
    # A ward may be named after its file, and a file's name need not be Unicode.
    digits = sha1(_NAMESPACE + key.encode(errors="replace"), usedforsecurity=False).hexdigest()
    variant = "89ab"[int(digits[16], 16) % 4]
    return f"{digits[:8]}-{digits[8:12]}-5{digits[13:16]}-{variant}{digits[17:20]}-{digits[20:32]}"


class _Piece(NamedTuple):
    """One stretch of one shift. `times` count from the day on which its run of cells starts."""

    offset: int  # in days from that day
    times: Times | None
    title: str


class Calendars:
    """With no `timezone` in the ward, times are local to whoever opens them."""

    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        self._dates = [str(when) for when in ward.period.dates]
        self._now = f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}"
        self._duties: dict[tuple[int, tuple[str, ...]], list[Duty]] = {}  # many nurses share each

    def text(
        self,
        name: str,
        row: Sequence[str],
        published: Sequence[Mapping[str, Event]] = (),
        old_row: Sequence[str] = (),
    ) -> str:
        """`published` holds her earlier calendars. `old_row` counts as a first revision.

        Their events of other periods or wards are left out, not cancelled: those shifts stand.
        """
        duties, old_duties = self._duties_in(row), self._duties_in(old_row)
        events = []
        for day in self._ward.period.days if published else sorted({*duties, *old_duties}):
            new, old = duties.get(day, ()), old_duties.get(day, ())
            key = f"{self._ward.name}\n{name}\n{self._dates[day]}"
            for index in count():
                if index and not published and index >= max(len(new), len(old)):
                    break
                uid = _uuid5(f"{key}\n{index}" if index else key)
                revisions = [calendar[uid] for calendar in published if uid in calendar]
                revisions += (Event(duty, self._now) for duty in old[index : index + 1])
                event = self._revised(revisions, new[index] if index < len(new) else None)
                if event is None:
                    break
                events.append((uid, event))
        return calendar_text(f"{self._ward.name}: {name}", self._ward.name, events)

    def _revised(self, revisions: list[Event], duty: Duty | None) -> Event | None:
        """If several revisions have the highest number, she may have imported any of them."""
        if not revisions:
            return Event(duty, self._now) if duty else None
        sequence = max(event.sequence for event in revisions)
        latest = [event for event in revisions if event.sequence == sequence]
        for event in latest:
            standing = None if event.is_cancelled else event.duty
            if duty != standing:
                return Event(duty or event.duty, self._now, sequence + 1, duty is None)
        return latest[0]

    def _duties_in(self, row: Sequence[str]) -> dict[int, list[Duty]]:
        """By the day of their start. The two halves of a night are one duty."""
        codes_from: dict[int, tuple[str, ...]] = {}
        start = 0
        for day, code in enumerate(row):
            if codes_from and row[day - 1] != OFF and (row[day - 1], code) in self._ward.halves:
                codes_from[start] += (code,)
            elif code != OFF:
                start, codes_from[day] = day, (code,)
        for day, codes in codes_from.items():
            if (day, codes) not in self._duties:
                self._duties[day, codes] = [self._duty(day, each) for each in self._pieces(codes)]
        return {day: self._duties[day, codes] for day, codes in codes_from.items()}

    def _pieces(self, codes: tuple[str, ...]) -> list[list[_Piece]]:
        """Cut cells that continue each other into duties, each with the pieces that it joins."""
        duties: list[list[_Piece]] = []
        unfinished: list[_Piece] = []
        for offset, code in enumerate(codes):
            cell, continued = self._ward.contents[code], unfinished
            for shift in cell.shifts:
                title = shift.name or shift.code
                if post := cell.post_on(shift):
                    title += f" ({post.name or post.code})"
                stretches: list[Times | None] = [on_day(each, offset) for each in shift.stretches]
                for index, times in enumerate(stretches or [None]):
                    goes_on = offset and index == 0 and shift is cell.in_order[0]
                    if not goes_on:
                        duties.append([])
                    duty = continued if goes_on else duties[-1]
                    duty.append(_Piece(offset, times, title))
                    if shift is cell.in_order[-1]:
                        unfinished = duty
        return duties

    def _duty(self, day: int, pieces: list[_Piece]) -> Duty:
        when, first, last = self._ward.period.date_of(day), pieces[0], pieces[-1]
        summary = " + ".join(piece.title for piece in pieces)
        if not (first.times and last.times):
            opening, closing = (when + timedelta(days) for days in (first.offset, last.offset + 1))
            return Duty(f"{opening:%Y%m%d}", f"{closing:%Y%m%d}", summary)
        start, end = self._moment(when, first.times[0]), self._moment(when, last.times[1])
        return Duty(start, max(start, end), summary)

    def _moment(self, day: date, minutes: int) -> str:
        """Shifts go by the clock on the wall, so a night is longer when that is put back."""
        local = datetime.combine(day, time()) + timedelta(minutes=minutes)
        if not self._ward.timezone:
            return f"{local:%Y%m%dT%H%M%S}"
        instant = local.replace(tzinfo=ZoneInfo(self._ward.timezone)).astimezone(UTC)
        return f"{instant:%Y%m%dT%H%M%SZ}"
