"""The `posts` of a ward file."""

from dataclasses import replace
from typing import Any

from nsp_dsl.language.clocks import Clocks
from nsp_dsl.language.scope import Scope
from nsp_dsl.language.shifts_section import shifts_named
from nsp_dsl.language.syntax import parse_line
from nsp_dsl.language.yaml_values import Value, claim
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake, too_large
from nsp_dsl.ward.limits import MAX_SHIFTS
from nsp_dsl.ward.model import OFF, Post, Ward
from nsp_dsl.ward.names import listing

KEYS = ("name", "for", "shifts", "aliases")


def read_posts(value: Value, ward: Ward) -> tuple[Post, ...]:
    posts = []
    names: dict[str, Span] = {}
    entries = list(value.named("posts, as in [charge] or 'charge: {for: senior}'"))
    if len(entries) > MAX_SHIFTS:
        raise too_large("posts", MAX_SHIFTS, value.span, "split the ward")
    working = tuple(shift.code for shift in ward.shifts if shift.is_work)
    for key, details in entries:
        post = Post(key.name(), key.span, working)
        with value.findings.attempt():
            claim(names, key)
            fields = details.fields(KEYS, "details, as in {for: senior}") if details else {}
            for field, item in fields.items():
                with value.findings.attempt():
                    post = replace(post, **_field(field, item, names, ward))
        posts.append(post)
    return tuple(posts)


def check_needed_posts(ward: Ward) -> None:
    """Raise if a shift needs a post, and none is held on it."""
    held_on = {code for post in ward.posts for code in post.shifts}
    if lacking := [each for each in ward.shifts if each.needs_post and each.code not in held_on]:
        message = f"no post is held on {listing(each.code for each in lacking)}, which needs one"
        hint = f"add one under 'posts', as in 'charge: {{shifts: [{lacking[0].code}]}}'"
        raise mistake("bad-value", message, lacking[0].span, hint)


def _field(field: str, value: Value, names: dict[str, Span], ward: Ward) -> dict[str, Any]:
    if field == "name":
        return {"name": value.name()}
    if field == "aliases":
        for alias in value.items():
            claim(names, alias)
        return {"aliases": tuple(alias.name() for alias in value.items())}
    if value.is_empty:
        return {}
    if field == "shifts":
        codes = shifts_named(value, ward.shifts)
        if not codes or OFF in codes:
            raise value.wrong("the shifts on which the post is held", "write them as in [D, N]")
        return {"shifts": codes}
    scope = Scope(ward, Clocks(ward, value.findings), 0)
    holders = frozenset().union(*(_nurses(item, scope) for item in value.items()))
    return {"holders": holders, "groups": frozenset(scope.used)}


def _nurses(value: Value, scope: Scope) -> frozenset[str]:
    """Read a name, which needs no quotes here, or else a set as it follows `for` in a rule."""
    text = value.name("nurses or groups")
    if (name := scope.spelling(text, "nurse")) and (members := scope.meaning(name, "nurse")):
        scope.used.add(name)
        return members.items
    line = f"let holders = {text}"
    try:
        let = parse_line(replace(value.span, column=1, length=len(line), source=line))
        assert let
        return scope.members(let.children[1], "nurse").items
    except InputError as error:
        raise InputError(replace(each, span=value.span) for each in error.diagnostics) from None
