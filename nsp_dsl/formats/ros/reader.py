"""A whole `.ros` file as a ward."""

from dataclasses import replace
from pathlib import Path

from nsp_dsl.formats.ros.contracts import add_contracts
from nsp_dsl.formats.ros.cover import add_cover
from nsp_dsl.formats.ros.definitions import Definitions
from nsp_dsl.formats.ros.requests import add_requests
from nsp_dsl.formats.ros.workload import Workload
from nsp_dsl.formats.rule_maker import RuleMaker
from nsp_dsl.formats.xml_tree import Element, report_unread
from nsp_dsl.ward.errors import Findings
from nsp_dsl.ward.model import Ward


def read_ros(root: Element, path: Path) -> Ward:
    title = root.given("ID")
    root.given("OrganisationID")  # for display only
    defined, findings = Definitions(root), Findings()
    workload = Workload(defined)
    nurses = tuple(defined.nurses.values())
    name = (title and title.text()) or path.stem
    maker = RuleMaker(Ward(name, defined.period, workload.shifts, nurses, files=(str(path),)))
    with findings.attempt():
        add_contracts(root, defined, workload, maker)
    for add in (add_cover, add_requests):
        with findings.attempt():
            add(root, defined, maker)
    for name, employee in defined.employees.items():
        if name not in defined.nurses:
            message = f"{name} is left out, since <InRoster> is false"
            findings.warn("not-in-roster", message, employee.span)
    if not findings.failed:  # a mistake leaves the rest of its section unread
        report_unread(root, findings)
    return replace(maker.finish(), warnings=findings.finish())
