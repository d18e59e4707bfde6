"""Tells the formats of benchmark files apart by their content, to load or import them."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.formats.inrc import one, two
from nsp_dsl.formats.inrc.one_text import is_inrc_one_text, text_as_elements
from nsp_dsl.formats.nrp import read_nrp
from nsp_dsl.formats.ros.reader import read_ros
from nsp_dsl.formats.text import read_source
from nsp_dsl.formats.xml_tree import read_xml
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import Findings, mistake
from nsp_dsl.ward.model import Ward

SUFFIXES = (".ros", ".xml", ".txt")


class Imported(NamedTuple):
    text: str  # of a ward file, which is known to load
    warnings: tuple[Diagnostic, ...]


def load_benchmark(path: Path, more_rules: Sequence[Span]) -> Ward:
    """The rule language is slow to import, so it is left out where no rule text is read."""
    found = _read(path)
    if isinstance(found, one.Instance):
        from nsp_dsl.writing.inrc.one import inrc_one_text
        from nsp_dsl.writing.inrc.ward_text import Stiffening

        return inrc_one_text(found, Stiffening()).ward(more_rules)
    if more_rules:
        from nsp_dsl.language.rules_section import with_more_rules

        return with_more_rules(found, more_rules, path.parent)
    return found


def import_benchmark(paths: Sequence[Path], harden: int | None, slack: int | None) -> Imported:
    """One file, or the files of an INRC-II instance. The rest are the flags of `nsp import`."""
    from nsp_dsl.writing.imported.text import imported_text
    from nsp_dsl.writing.inrc.one import inrc_one_text
    from nsp_dsl.writing.inrc.two import inrc_two_text
    from nsp_dsl.writing.inrc.ward_text import Stiffening
    from nsp_dsl.writing.readable import require_readable

    for path in (each for each in paths if each.suffix.lower() not in SUFFIXES):
        message, hint = "this is not a benchmark file", "give a .ros, .xml or .txt file"
        raise mistake("unknown-format", message, Span(str(path)), hint)
    if len(paths) > 1:
        instance = two.read_instance([read_source(path) for path in paths])
        text = inrc_two_text(instance, list(map(str, paths)), Stiffening(harden, slack))
    elif isinstance(found := _read(paths[0]), one.Instance):
        text = inrc_one_text(found, Stiffening(harden, slack))
    else:
        written = imported_text(found, harden, slack)
        require_readable(written, paths[0])
        return Imported(written, found.warnings)
    return Imported(str(text), text.ward().warnings)


def _read(path: Path) -> Ward | one.Instance:
    findings = Findings()
    if path.suffix.lower() != ".txt":
        root = read_xml(path, "SchedulingPeriod")
        return one.read_instance(root, findings) if one.is_inrc_one(root) else read_ros(root, path)
    source = read_source(path)
    if is_inrc_one_text(source):
        return one.read_instance(text_as_elements(source, findings), findings)
    if kind := two.kind_of(source):
        message = f"this is an INRC-II {kind}, which is only a part of an instance"
        hint = f"make a ward of all its files: {two.CALL}"
        raise mistake("unknown-format", message, Span(str(path)), hint)
    return read_nrp(source)
