"""`nsp explain --apply` and `--patch`: a fix goes into the ward's files, or into a patch."""

from argparse import Namespace
from itertools import count
from pathlib import Path

from nsp_dsl.cli.outputs import check_outputs, write_whole
from nsp_dsl.cli.printing import print_note
from nsp_dsl.cli.questions import ask, can_ask
from nsp_dsl.report.explanation import named_fixes
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.results import Explanation, Fix
from nsp_dsl.writing.amend.patches import changed_files, patch


def check_call(arguments: Namespace, ward: Ward) -> None:
    """Refuse at once what would fail after the work."""
    if arguments.fix and not (arguments.apply or arguments.patch):
        raise mistake("wrong-call", "--fix goes with --apply or --patch", Span(""), "add one")
    if arguments.patch:
        check_outputs([arguments.patch], (".patch", ".diff"), ward.files)


def chosen_fix(arguments: Namespace, explanation: Explanation) -> Fix | None:
    """The one that `--fix` or the user names, or else the first. None if there is nothing to do."""
    if explanation.result.interrupted:
        print_note("Interrupted, so nothing is written.")
        return None
    fixes = named_fixes(explanation)
    if not fixes:
        print_note("There is no fix, so nothing is written.")
        return None
    name = arguments.fix or "1"
    if arguments.apply and not arguments.fix and can_ask(arguments):
        name = ask(f"Apply which fix? ({', '.join(fixes)}; Enter for none)")
        if not name:
            return None
    if name.lower() not in fixes:
        hint = f"the fixes are {listing(fixes)}"
        raise mistake("wrong-call", f"there is no fix '{name}'", Span("--fix"), hint)
    return fixes[name.lower()]


def write_fix(arguments: Namespace, fix: Fix) -> list[str]:
    """Write the patch, or the files and their backups, and name what was written."""
    spans = dict.fromkeys(found.rule.span for found in fix.violations)
    cells = ", ".join(span.short for span in spans if span.cell)
    if not fix.edits:
        hint = "make the change by hand; a fix is written only where each rule has a line to itself"
        if cells:
            hint = f"take out the requests at {cells}"
        message = "this fix cannot be written into the ward's text"
        raise mistake("unsupported", message, Span(str(arguments.ward)), hint)
    changes, written = changed_files(fix.edits), []
    if arguments.patch:
        write_whole(arguments.patch, patch(changes, arguments.ward.parent))
        written.append(str(arguments.patch))
    for path, (old, new) in changes.items() if arguments.apply else ():
        backup = _unused_backup(path)
        write_whole(backup, old)
        write_whole(path, new)
        written += [str(path), str(backup)]
    if arguments.apply and not arguments.json:
        for edit in fix.edits:
            print_note(f"{edit.span.short}  - {edit.span.text}")
            for rule in edit.rules:
                print_note(f"{' ' * len(edit.span.short)}  + {rule}")
    print_note(f"Wrote {listing(written)}")
    if cells:
        print_note(f"Also take out the requests at {cells}: nsp does not edit request sheets.")
    return written


def _unused_backup(path: Path) -> Path:
    """Its ending keeps `*.yaml` from taking it for a ward."""
    names = (f"{path.name}.bak{number if number > 1 else ''}" for number in count(1))
    return next(backup for backup in map(path.with_name, names) if not backup.exists())
