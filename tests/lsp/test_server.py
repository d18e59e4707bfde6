"""The language server, as an editor meets it."""

import pytest
from helpers.editor import started
from helpers.random_wards import STATEMENTS, random_ward
from helpers.support import IS_WIDE
from lsprotocol import types

from nsp_dsl.lsp.colours import LEGEND
from nsp_dsl.report.rule_words import rule_lines

WARD = """\
period: 2027-04-05..2027-04-11
shifts:
  日: {name: 日勤, time: 08:30-17:00}
  夜: {name: 夜勤, time: 21:00-07:00}
nurses:
  𠮷田: [主任]
  佐々木: [主任]
  Van Dam: []
rules: |
  let 週末 = Sat, Sun
  "𠮷田の希望": assign off for 𠮷田, 佐々木 on 週末 soft 5  # 旅行
  staff 日 1
  staff 夜 at most 1 for 主任
"""


@pytest.fixture(scope="module", params=["utf-16", "utf-8"])
def running_editor(request):
    with started(request.param) as running:
        yield running


@pytest.fixture
def editor(running_editor):
    """Its files are closed after each test, since every edit has all open files linted again."""
    yield running_editor
    running_editor.close_all()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "病棟 5.yaml"


def test_a_slip_is_marked_and_mended(editor, path):
    assert editor.type(path, WARD) == []
    (found,) = editor.type(path, WARD.replace("佐々木 on", "佐々本 on"))
    assert (found.code, editor.under(path, found.range)) == ("unknown-name", "佐々本")
    which = types.TextDocumentIdentifier(path.as_uri())
    asked = types.CodeActionParams(which, found.range, types.CodeActionContext([found]))
    (action,) = editor.ask("textDocument/codeAction", asked)
    (edit,) = action.edit.changes[path.as_uri()]
    assert (edit.range, edit.new_text) == (found.range, "佐々木")


@pytest.mark.parametrize(
    ("guess", "mended"),
    [
        ("avoid 夜 on Mon-Fri", "avoid 夜 on Mon..Fri"),
        ('"𠮷": no 夜 for Van Dam  # 旅行', '"𠮷": avoid 夜 for "Van Dam"  # 旅行'),
        ("staff each 日, 夜 at most 2", "staff 日 at most 2\n  staff 夜 at most 2"),
    ],
)
def test_a_first_guess_is_reworded(editor, path, guess, mended):
    (found,) = editor.type(path, f"{WARD}  {guess}\n")
    which = types.TextDocumentIdentifier(path.as_uri())
    asked = types.CodeActionParams(which, found.range, types.CodeActionContext([found]))
    (action,) = editor.ask("textDocument/codeAction", asked)
    (edit,) = action.edit.changes[path.as_uri()]
    assert guess.replace(editor.under(path, edit.range), edit.new_text) == mended


def test_an_impossible_ward_is_mended(path):
    with started() as editor:
        (found,) = editor.type(path, WARD + "  assign 夜 for 主任 on 6\n")
        which = types.TextDocumentIdentifier(path.as_uri())
        asked = types.CodeActionParams(which, found.range, types.CodeActionContext([found]))
        first, *_ = editor.ask("textDocument/codeAction", asked)
        assert first.title.startswith("Raise 'staff 夜 at most 1 for 主任'")
        lines = editor.texts[path].splitlines(keepends=True)
        for edit in reversed(first.edit.changes[path.as_uri()]):
            lines[edit.range.start.line : edit.range.end.line] = [edit.new_text]
        assert "  staff 夜 at most 2 for 主任 on 2027-04-06\n" in "".join(lines)
        assert all(each.severity != found.severity for each in editor.type(path, "".join(lines)))


def test_lint_runs_as_one_types(editor, path):
    (found,) = editor.type(path, WARD + "\u3000assign 夜 for 主任 on 6\n")
    assert found.severity == types.DiagnosticSeverity.Error
    places = [found.range, *(each.location.range for each in found.related_information)]
    assert "assign 夜 for 主任 on 6" in [editor.under(path, place) for place in places]


@pytest.mark.parametrize(
    ("typed", "offered", "not_offered"),
    [
        ("  cons", {"consecutive", "forbid"}, {"日", "soft"}),
        ("  forbid 夜 ", {"日", "off", "work", "for", "soft"}, {"主任", "forbid"}),
        ("  avoid 夜 for 𠮷田, 佐", {"佐々木", "主任", '"Van Dam"'}, {"日", "週末"}),
        ("  avoid 夜 on ", {"週末", "Mon", "holidays"}, {"主任"}),
        ("  count 夜 at ", {"least", "most"}, {"日"}),
        ("  rest at least 35h per ", {"week", "month"}, {"日"}),
        ("  use ", {"jna"}, {"日"}),
        ('  disable "', {'"𠮷田の希望"'}, {"日"}),
        ("hist", {"history:"}, {"forbid"}),
        ("history:\n  𠮷田: 日 ", {"夜", "off"}, {"work"}),
    ],
)
def test_completion(typed, offered, not_offered, editor, path):
    editor.type(path, WARD)
    editor.type(path, WARD + typed)
    found = editor.ask(
        "textDocument/completion", types.CompletionParams(**editor.after(path, typed))
    )
    labels = {item.label for item in found}
    assert offered <= labels and not not_offered & labels
    assert typed.endswith(editor.under(path, found[0].text_edit.range))


def test_hover(editor, path):
    editor.type(path, WARD)
    found = editor.ask("textDocument/hover", types.HoverParams(**editor.after(path, "on 週")))
    assert found.contents.value.splitlines() == [
        "週末: Sat 10 Apr to Sun 11 Apr",
        "",
        "Each of these nurses has off on these days.",
        "Nurses: 𠮷田, 佐々木",
        "Days: Sat 10 Apr to Sun 11 Apr",
        "Soft: each unit of violation costs 5.",
    ]


def test_every_statement_has_words():
    wards = map(random_ward, range((15 if IS_WIDE else 4) * len(STATEMENTS)))
    sentences = {next(rule_lines(rule, ward)) for ward in wards for rule in ward.rules}
    assert all(
        each[0].isupper() and "None " not in each[1:] and "frozenset" not in each
        for each in sentences
    )


@pytest.mark.parametrize(
    ("typed", "line", "name"), [("on 週", 9, "週末"), (", 佐", 6, "佐々木"), ("staff 夜", 3, "夜")]
)
def test_go_to_definition(typed, line, name, editor, path):
    editor.type(path, WARD)
    found = editor.ask(
        "textDocument/definition", types.DefinitionParams(**editor.after(path, typed))
    )
    assert (found.uri, found.range.start.line, editor.under(path, found.range)) == (
        path.as_uri(),
        line,
        name,
    )


def test_colours(editor, path):
    editor.type(path, WARD)
    which = types.TextDocumentIdentifier(path.as_uri())
    data = editor.ask("textDocument/semanticTokens/full", types.SemanticTokensParams(which)).data
    found, line, start = {}, 0, 0
    for down, along, length, colour, _ in zip(*[iter(data)] * 5, strict=True):
        line, start = line + down, along + start * (not down)
        found[editor.cut(path, line, start, start + length)] = LEGEND[colour]
    wanted = {
        "assign": "keyword",
        "夜": "enumMember",
        "佐々木": "variable",
        "週末": "type",
        "5": "number",
    }
    assert found.items() >= (wanted | {'"𠮷田の希望"': "string", "# 旅行": "comment"}).items()


def test_formatting(editor, path):
    editor.type(path, WARD.replace("staff 日 1", "Staff　日  １ "))
    asked = types.DocumentFormattingParams(
        types.TextDocumentIdentifier(path.as_uri()), types.FormattingOptions(2, True)
    )
    (edit,) = editor.ask("textDocument/formatting", asked)
    assert (edit.new_text, edit.range.end.line) == (WARD, WARD.count("\n"))


def test_a_rule_file_is_read_with_the_ward_that_uses_it(editor, path):
    rules = path.with_name("common.rules")
    rules.write_text("")
    path.write_text(text := WARD + '  use "common.rules"\n', encoding="utf-8")
    (found,) = editor.type(rules, "# not saved yet\navoid 夜 for 主人\n")
    assert editor.under(rules, found.range) == "主人"
    (found,) = editor.type(path, text)
    assert found.message.startswith("common.rules:2:") and "use" in editor.under(path, found.range)
    where = editor.ask(
        "textDocument/definition", types.DefinitionParams(**editor.after(path, '"com'))
    )
    assert where.uri == rules.as_uri()


def test_half_typed_files_never_fail_a_request(editor, path):
    which = types.TextDocumentIdentifier(path.as_uri())
    for end in range(1, len(WARD), 7):
        found = editor.type(path, WARD[:end])
        assert found or "rules" in WARD[:end]
        place = editor.after(path, WARD[:end])
        editor.ask("textDocument/completion", types.CompletionParams(**place))
        editor.ask("textDocument/hover", types.HoverParams(**place))
        editor.ask("textDocument/semanticTokens/full", types.SemanticTokensParams(which))
