"""A roster with its score, and its content in each kind of file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.formats.sheets.files import split_sheet
from nsp_dsl.report.as_json import Json, dumps
from nsp_dsl.report.ics_text import Event, read_events
from nsp_dsl.report.look import WORKING_COPY, Look
from nsp_dsl.report.marks import Marks
from nsp_dsl.report.verdicts import Verdict
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster, Score


class OldRoster(NamedTuple):
    """The roster that was repaired, which its nurses may have in their diaries."""

    path: Path
    roster: Roster


@dataclass(frozen=True)
class RosterReport:
    ward: Ward
    roster: Roster
    score: Score
    verdict: Verdict
    document: Callable[[], Json]  # called only for a .json file, as it is slow to make
    old: OldRoster | None = None
    look: Look = WORKING_COPY

    @cached_property
    def _marks(self) -> Marks:
        return Marks(self.ward, self.roster, self.score.violations, self.look)

    def files(self, path: Path, findings: Findings) -> Iterator[tuple[Path, str | bytes]]:
        """One file with its content; or a calendar for each nurse; or a solution for each week."""
        ward, roster = self.ward, self.roster
        match path.suffix.lower():
            case ".xlsx":
                from nsp_dsl.report.as_xlsx import roster_xlsx

                yield path, roster_xlsx(ward, roster, self._marks, self.verdict)
            case ".html":
                from nsp_dsl.report.as_html import roster_html

                yield path, roster_html(ward, roster, self._marks, self.verdict)
            case ".ics":
                yield from self._calendars(path, findings)
            case ".csv":
                from nsp_dsl.report.as_csv import roster_csv

                yield path, roster_csv(ward, roster)
            case ".roster":
                from nsp_dsl.report.as_xml import roster_xml

                yield path, roster_xml(ward, roster, self.score.penalty)
            case ".xml":
                from nsp_dsl.report.as_inrc import solution_xml

                yield path, solution_xml(ward, roster, self.score.penalty)
            case ".txt":
                from nsp_dsl.report.as_inrc import weekly_solutions

                with findings.attempt():
                    yield from weekly_solutions(ward, roster, path)
            case _:
                days = list(map(str, ward.period.dates))
                yield path, dumps({"days": days, "roster": roster} | self.document())

    def _calendars(self, path: Path, findings: Findings) -> Iterator[tuple[Path, str]]:
        from nsp_dsl.report.as_ics import Calendars, calendar_paths

        calendars, paths = Calendars(self.ward), calendar_paths(path, self.roster)
        # Those written along with the old roster know how often each shift was revised before.
        old_paths = paths
        if self.old:
            beside = split_sheet(self.old.path)[0].with_suffix(path.suffix)
            old_paths = calendar_paths(beside, self.roster)
        for name, row in self.roster.items():
            files = dict.fromkeys((paths[name], old_paths[name]))
            published = [events for file in files if (events := _published(file, findings))]
            old_row = self.old.roster[name] if self.old else ()
            yield paths[name], calendars.text(name, row, published, old_row)


def _published(path: Path, findings: Findings) -> dict[str, Event]:
    try:
        return read_events(path.read_bytes()) if path.is_file() and path.stat().st_size else {}
    except (OSError, ValueError):
        message = "this earlier calendar cannot be read, so its shifts are not revised or cancelled"
        hint = "if it was imported, delete its events before importing the new one"
        findings.warn("unreadable-file", message, Span(str(path)), hint)
        return {}
