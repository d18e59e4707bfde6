"""The formatter, and the hooks that run it."""

import os
import random
import re
from dataclasses import replace

import pytest
import yaml
from helpers.random_wards import random_text
from helpers.support import INSTANCES, ROOT, parse, ward_text

from nsp_dsl.formats.text import Source
from nsp_dsl.writing.formatter import formatted

MESSY = """\


period: 2027-04   # the month  \n\
shifts: [D,N,Soft]
nurses: ["Ito,  A",Ｂ]
rules: |
    let  night=N|Soft     # lined up


       # a comment  of its own
    "a  #label" :FORBID N( D | Soft ) {2} on 3 .. 4 ,Sat  soft ５#why
    count D + 2 * N  AT MOST 9 for "Ito,  A",Ｂ"""
TIDY = """\
period: 2027-04   # the month
shifts: [D, N, Soft]
nurses: ["Ito,  A", Ｂ]
rules: |
  let night = N | Soft  # lined up

  # a comment  of its own
  "a  #label": forbid N (D|Soft){2} on 3..4, Sat soft 5  #why
  count D + 2 * N at most 9 for "Ito,  A", Ｂ
"""


def meaning(text):
    return [replace(rule, span=None, text="", who="") for rule in parse(text).rules]


def test_check_and_then_format(write, run):
    path = write("ward.yaml", MESSY)
    assert (run("fmt", "--check", path).status, path.read_text(encoding="utf-8")) == (1, MESSY)
    assert (run("fmt", path).status, path.read_text(encoding="utf-8")) == (0, TIDY)
    assert run("fmt", "--check", path).status == 0
    assert meaning(TIDY) == meaning(MESSY)


@pytest.mark.parametrize("seed", range(int(os.environ.get("NSP_WIDE", "0")) // 10 or 20))
def test_formatting_tidies_once_and_keeps_meaning_and_comments(seed):
    rng, (head, rules) = random.Random(seed), random_text(seed).split("rules: |\n")
    rules = re.sub(
        r"(?<=\S) |[|(),&]",
        lambda m: f"{' ' * rng.randrange(3)}{m[0]}{' ' * rng.randrange(2)}",
        rules,
    )
    rules = re.sub(
        r"(?m)(?<=\S) *$", lambda m: rng.choice(["", " ", f" # note {m.start()}"]), rules
    )
    messy = f"{head}rules: |\n" + re.sub(r"(?m)^  +", "  ", rules)
    tidy = formatted(Source("ward.yaml", messy))
    assert tidy != messy
    assert not re.search(r"(?m) $|\( | \)", tidy)
    assert formatted(Source("ward.yaml", tidy)) == tidy
    assert meaning(tidy) == meaning(messy)
    assert re.findall("#.*", tidy) == re.findall("#.*", messy)


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "utf-16"])
def test_the_encoding_and_line_ends_stay(encoding, write, run):
    path = write("own.rules", "  forbid  夜勤 Soft\r\n".encode(encoding))
    run("fmt", path)
    assert path.read_bytes() == "forbid 夜勤 Soft\r\n".encode(encoding)


def test_a_file_with_a_mistake_is_left_alone(write, run):
    bad, good = (
        write("bad.yaml", text := ward_text("forbid  N D\nforbid (N")),
        write("good.rules", "forbid  N D"),
    )
    other = write("other.yaml", "steps:  [a,b]\n\n\n")
    status, _, err = run("fmt", bad, other, good)
    assert (status, bad.read_text(), good.read_text()) == (2, text, "forbid N D\n")
    assert "bad.yaml:6" in err and other.read_text() == "steps:  [a,b]\n\n\n"


def test_the_hooks_pass_on_the_examples(run):
    wards = [*INSTANCES.glob("*.yaml"), *ROOT.glob("nsp_dsl/templates/*.yaml")]
    packs = list(ROOT.glob("rules/*.rules"))
    for hook in yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text()):
        command = hook["entry"].split()[1:]
        # Lint is slow, and other tests hold every example and template to it.
        arguments = ["--check", *wards] if command == ["fmt"] else [INSTANCES / "tiny.yaml"]
        assert run(*command, *arguments, *packs).status == 0
        names = ("wards/east.yaml", "ward-2027-05.yaml", "a/b.rules", ".github/ci.yaml")
        assert [bool(re.search(hook["files"], name)) for name in names] == [True, True, True, False]
