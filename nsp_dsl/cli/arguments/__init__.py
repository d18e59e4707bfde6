"""The commands and their flags."""

import argparse
from pathlib import Path
from typing import Any

from nsp_dsl.cli.arguments import posted, research, solving, starting
from nsp_dsl.cli.wildcards import InputFiles

_INPUTS = {
    "WARD": "a ward file, or a benchmark file",
    "TEXT": "a .yaml or .rules file",
    "FILE": "a .ros, .xml or .txt benchmark file; for INRC-II, a scenario, a history and the weeks",
}
_EPILOG = """exit status: 0 success; 1 the rules cannot be met, or a hard rule is broken;
2 a wrong call or unusable input; 3 no roster was found in time"""


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(
        prog="nsp", description="Turn a hospital ward's rules into a roster.", epilog=_EPILOG
    )
    root.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = root.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(
        name: str, job: str, metavar: str = "WARD", many: bool = False
    ) -> argparse.ArgumentParser:
        description = f"{job[0].upper()}{job[1:]}."
        # Abbreviated flags would stop working as flags are added.
        sub = commands.add_parser(name, help=job, description=description, allow_abbrev=False)
        key, count = ("wards", "+") if many else ("ward", None)
        sub.add_argument(
            key, metavar=metavar, nargs=count, type=Path, action=InputFiles, help=_INPUTS[metavar]
        )
        sub.add_argument("--json", action="store_true", help="print one JSON object instead")
        return sub

    def plain(name: str, job: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=job, description=f"{job[0].upper()}{job[1:]}.")
        sub.set_defaults(json=False)
        return sub

    solving.solve(command("solve", "make the roster", many=True))
    solving.lint(command("lint", "find mistakes without solving", many=True))
    solving.check(command("check", "score a roster against the rules, with no solver"))
    posted.repair(command("repair", "the nearest roster that fits what changed"))
    posted.cover(command("cover", "who can take a shift of a posted roster, with no solver"))
    posted.swap(command("swap", "whether two nurses may swap shifts, with no solver"))
    solving.explain(
        command("explain", "the conflicts behind an impossible ward, or why its penalty")
    )
    posted.why(command("why", "what one more rule would cost, or who would have to move"))
    starting.init(
        commands.add_parser(
            "init", help="start a ward", description="Start a ward.", allow_abbrev=False
        )
    )
    starting.sheet(command("sheet", "write a blank request sheet"))
    starting.next_(command("next", "write the next period's ward"))
    research.export(command("export", "write the model for another solver"))
    research.import_(
        command("import", "write a benchmark file as a readable ward", "FILE", many=True)
    )
    research.bench(command("bench", "compare solvers", many=True))
    fmt = command("fmt", "format ward and rule files", "TEXT", many=True)
    fmt.add_argument(
        "--check", action="store_true", help="write nothing; exit with 1 if a file would change"
    )
    lsp = plain("lsp", "serve an editor, on standard input and output")
    lsp.add_argument("--stdio", action="store_true", help="the default; some editors pass it")
    plain("schema", "print the JSON Schema of a ward file")
    return root


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"nsp {version('nsp-dsl')}")
        parser.exit()
