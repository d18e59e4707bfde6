"""The JSON objects of the commands. Keys may be added, and are never removed or changed."""

import json
from collections.abc import Iterable
from dataclasses import asdict

from nsp_dsl.report.conflict_words import summary
from nsp_dsl.report.fix_words import fix_words
from nsp_dsl.report.labels import describe
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import (
    Capacity,
    Conflict,
    Explanation,
    Fix,
    Result,
    Roster,
    Score,
    Violation,
)

Json = dict[str, object]


def result_json(ward: Ward, result: Result) -> Json:
    return (
        {
            "status": result.status,
            "penalty": result.penalty,
            "bound": result.bound,
            "levels": [asdict(level) for level in result.levels],
            "hard_levels": [asdict(level) for level in result.hard_levels],
            "solver": result.solver,
            "found_by": result.found_by,
            "proved_by": result.proved_by,
            "relaxed": result.relaxed is not None,
            "remarks": result.remarks,
            "seconds": round(result.seconds, 2),
            "interrupted": result.interrupted,
            "days": [str(when) for when in result.days],
            "roster": result.roster,
            "violations": violations_json(result.violations, ward, result.roster or {}),
        }
        | _extras(ward, result)
        | diagnostics_json(result.diagnostics)
    )


def _extras(ward: Ward, result: Result) -> Json:
    extras: Json = {}
    if result.changes is not None:
        extras["changes"] = [
            {"nurse": each.nurse, "day": str(each.day), "from": each.old, "to": each.new}
            for each in result.changes
        ]
    if result.alternatives:
        extras["alternatives"] = [
            result_json(ward, each) | {"distance": each.distance} for each in result.alternatives
        ]
    return extras


def explanation_json(ward: Ward, explanation: Explanation) -> Json:
    """The keys that `solve`, `explain` and `why` share."""
    conflict = explanation.conflict or Conflict((), False)
    return {
        "conflict": _members(conflict),
        "minimal": conflict.minimal,
        "notes": conflict.notes,
        "fixes": [_fix(ward, fix) for fix in explanation.fixes],
        "conflicts": [
            {
                "summary": summary(each, ward),
                "days": [str(when) for when in each.days],
                "members": _members(each),
                "minimal": each.minimal,
                "notes": each.notes,
                "fixes": [_fix(ward, fix) for fix in each.fixes],
            }
            for each in explanation.conflicts
        ],
        "complete": explanation.complete,
        "plan": explanation.plan and _fix(ward, explanation.plan),
    }


def _fix(ward: Ward, fix: Fix) -> Json:
    return {
        "message": "; ".join(fix_words(fix, ward)),
        "amount": fix.amount,
        "proved": fix.proved,
        "violations": violations_json(fix.violations, ward, fix.roster),
        "edits": [
            {
                "file": edit.span.file,
                "line": edit.span.line,
                "old": edit.span.text,
                "new": edit.rules,
            }
            for edit in fix.edits
        ],
    }


def collisions_json(explanation: Explanation) -> Json:
    return {
        "collisions": [
            {
                "cost": each.cost,
                "priority": each.priority,
                "minimal": each.minimal,
                "conflict": _members(each),
            }
            for each in explanation.collisions
        ]
    }


def _members(conflict: Conflict) -> list[Json]:
    return [
        {
            "rule": member.text,
            "kind": member.kind,
            "file": member.span.file,
            "line": member.span.line,
            "cell": member.span.cell or None,
            "nurses": member.nurses,
            "days": [str(when) for when in member.days],
        }
        for member in conflict.members
    ]


def score_json(ward: Ward, roster: Roster, score: Score) -> Json:
    violations = violations_json(score.violations, ward, roster)
    levels = [{"priority": at, "penalty": score.penalty_at(at)} for at in ward.priorities]
    return {
        "valid": score.valid,
        "penalty": score.penalty,
        "levels": levels,
        "violations": violations,
    }


def diagnostics_json(diagnostics: Iterable[Diagnostic]) -> Json:
    return {
        "diagnostics": [
            {
                "code": found.code,
                "severity": found.severity,
                "message": found.message,
                "hint": found.hint,
                "file": found.span.file,
                "line": found.span.line or None,
                "column": found.span.column or None,
                "cell": found.span.cell or None,
                "day": str(found.day) if found.day else None,
                "related": [
                    {"file": span.file, "line": span.line, "cell": span.cell or None}
                    for span in found.related
                ],
            }
            for found in diagnostics
        ]
    }


def capacity_json(tables: Iterable[tuple[Ward, Iterable[Capacity]]]) -> Json:
    return {
        "capacity": [
            {"file": ward.files[0], **asdict(row), "tightest_day": str(row.tightest_day)}
            for ward, rows in tables
            for row in rows
        ]
    }


def violations_json(violations: Iterable[Violation], ward: Ward, roster: Roster) -> list[Json]:
    return [
        {
            "rule": violation.rule.text,
            "label": violation.rule.label or None,
            "message": describe(violation, ward, roster),
            "file": violation.rule.span.file,
            "line": violation.rule.span.line,
            "cell": violation.rule.span.cell or None,
            "hard": violation.hard,
            "nurses": violation.nurses,
            "days": [str(when) for when in violation.days],
            "amount": violation.amount,
            "cost": violation.cost,
            "priority": violation.priority,
        }
        for violation in violations
    ]


def dumps(document: Json, ascii_only: bool = False) -> str:
    """JSON with a line for each nurse and each violation, so that it can be edited by hand."""

    def flat(value: object) -> str:
        return json.dumps(value, ensure_ascii=ascii_only)

    def spread(value: object) -> str:
        if isinstance(value, dict) and value:
            rows = ",\n".join(f"    {flat(key)}: {flat(item)}" for key, item in value.items())
            return f"{{\n{rows}\n  }}"
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n" + ",\n".join(f"    {flat(item)}" for item in value) + "\n  ]"
        return flat(value)

    rows = ",\n".join(f"  {flat(key)}: {spread(value)}" for key, value in document.items())
    return f"{{\n{rows}\n}}\n"
