"""Damaged copies of the project's own files."""

import io
import re
import zipfile

_TOKENS = re.compile(rb"[\w.\x80-\xff]+|\s+|.", re.DOTALL)
_WORDS = r"""0 -1 1.5 31 366 99999999999 1e9 0001-01-01 9999-12-31 2027-02-30 24:00 99:99 ² ٣ ① 𠮷
null ~ all off [] {} [[a]] {a:b} *a &a !x << ? | > ' " \ \0 ( ) , ; : .. # % = - $ * / < &#0; 0h"""
_ODD = [
    *_WORDS.split(),
    *("", " ", "\n", "\t", "\0", "\x85", "\u2028", "\ufeff", "\u3000", "9" * 5000, "x" * 300),
]


def mutated(data, rng):
    if data.startswith(b"PK") and rng.random() < 0.9:
        return _inside_zip(data, rng)
    if data.startswith(b"\xd0\xcf") and rng.random() < 0.9:
        return _in_place(data, rng)
    for _ in range(rng.choice((1, 1, 1, 2, 4))):
        parts = data.splitlines(keepends=True) if rng.random() < 0.25 else _TOKENS.findall(data)
        if not parts:
            break
        at, roll = rng.randrange(len(parts)), rng.random()
        if roll < 0.4:
            parts[at] = rng.choice(_ODD).encode()
        elif roll < 0.7:  # with one like it, which gets past the parser more often
            alike = [
                each
                for each in parts
                if (each.isdigit(), each.isalpha()) == (parts[at].isdigit(), parts[at].isalpha())
            ]
            parts[at] = rng.choice(alike)
        elif roll < 0.8:
            parts.insert(at, rng.choice(parts))
        elif roll < 0.95:
            del parts[at : at + rng.choice((1, 1, 3, 9))]
        else:
            parts[at:] = [rng.randbytes(2)]
        data = b"".join(parts)
    return data


def _in_place(data, rng):
    """A binary file in which nothing has moved, which gets further into its reader."""
    changed = bytearray(data)
    for _ in range(rng.choice((1, 2, 8))):
        at = rng.randrange(len(data) - 1)
        changed[at : at + 2] = rng.choice((b"\0\0", b"\1\0", b"\xff\xff", rng.randbytes(2)))
    return bytes(changed)


def _inside_zip(data, rng):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(stream := io.BytesIO(), "w") as new,
    ):
        chosen = rng.choice(
            [
                *old.namelist(),
                *(
                    name
                    for name in old.namelist() * 9
                    if re.search("sheet1|Strings|^content", name)
                ),
            ]
        )
        for name in old.namelist():
            new.writestr(name, mutated(old.read(name), rng) if name == chosen else old.read(name))
    return stream.getvalue()
