"""A text file gives its true names, or an error that says how to name its encoding."""

import os
from collections import Counter

import pytest
from helpers.names import staff_lists

from nsp_dsl import InputError
from nsp_dsl.formats.code_pages import guess_encoding
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.text import encoding_named
from nsp_dsl.ward.diagnostics import Span

IN_DOUBT = "name\nBalcı\n".encode("cp1254")  # or the Czech name Balcý


def names_in(path, **options):
    return [row[0] for row in read_sheets(path, **options)[0].rows[1:]]


def test_short_lists_are_never_misread():
    lists, refused = Counter(), Counter()
    for code_page, text in staff_lists(200 if os.environ.get("NSP_WIDE") else 10):
        data = text.encode(code_page)
        encoding = guess_encoding(data).encoding
        assert encoding is None or data.decode(encoding) == text, (code_page, encoding, text)
        lists[code_page] += 1
        refused[code_page] += encoding is None
    assert refused["cp1252"] == refused["cp932"] == 0
    assert refused.total() < 0.06 * lists.total()


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp949", "김가람,이나래,박다솜"),
        ("gbk", "王小兰,李春梅,张雨"),
        ("big5", "許淑芬,陳美玲"),
        ("euc_jp", "青木,石田,上野"),
        ("iso2022_jp", "青木,石田"),
        ("cp1250", "Łucja Żak,Małgorzata Bąk,Jiří Dvořák"),
        ("cp1251", "Иванова,Петрова"),
        ("cp850", "Müller,Schäfer,Köhler"),
        ("mac-roman", "Müller,Schäfer,Köhler"),
        ("cp932", "ｻﾄｳ ﾊﾅｺ,ｽｽﾞｷ ﾕｷ"),
        ("cp932", "髙橋,山﨑"),
        ("cp932", "Sato ○,Ito ×,D希望"),
        ("cp1252", "O’Brien,D’Arcy"),
        ("cp1252", "Smith ×,£12,7½ – 8"),
        ("cp1252", "Smith\xa0Ann,Chloë,Arbër"),
        ("cp932", "有"),  # —L in cp1252
        ("cp932", "夜"),
        ("cp1252", "Ü"),
        ("cp1252", "Siân"),
        ("cp1252", "Sigurður"),
        ("cp1252", "Manhã,½U"),
        ("utf-8", "Д,Н"),
        ("utf-8", "×,½,°"),
    ],
)
def test_the_true_names(encoding, names, write):
    path = write("staff.csv", ("name\n" + names.replace(",", "\n")).encode(encoding))
    assert names_in(path) == names.split(",")


def test_a_name_that_is_valid_utf8_by_chance():
    data = "name\n谢伟".encode("gbk")
    assert data.decode() == "name\nлΰ"
    assert guess_encoding(data).readings[0].encoding == "gb18030"
    assert guess_encoding(data, names=["谢伟"]).encoding == "gb18030"


def test_doubt_shows_the_readings_and_the_cure(write):
    with pytest.raises(InputError) as caught:
        read_sheets(write("staff.csv", IN_DOUBT))
    (error,) = caught.value.diagnostics
    assert "Balcı (cp1254)" in error.message and "Balcý (cp1252)" in error.message
    assert "layout: {encoding: cp125" in error.hint and "--encoding" in error.hint


def test_a_known_name_or_a_named_encoding_settles_it(write):
    path = write("staff.csv", IN_DOUBT)
    assert names_in(path, names=["BALCı"]) == names_in(path, encoding="cp1254") == ["Balcı"]
    assert names_in(path, names=["Balcý"]) == names_in(path, encoding="cp1252") == ["Balcý"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_unicode_is_read_whatever_is_named(encoding, write):
    path = write("staff.csv", "name\nŁucja\n".encode(encoding))
    assert names_in(path, encoding="cp1250") == ["Łucja"]


@pytest.mark.parametrize(
    ("data", "named"),
    [
        ("name\n佐藤\n鈴木\n高橋".encode() + b"\xff\n", None),
        ("name\n佐藤\n鈴木\n".encode("cp932") + b"\x82\n", None),
        ("name\nMüller\n".encode("cp1252"), "cp949"),
    ],
)
def test_damaged_text_is_not_read_as_another_code_page(data, named, write):
    with pytest.raises(InputError) as caught:
        read_sheets(write("staff.csv", data), encoding=named)
    assert caught.value.diagnostics[0].code == "bad-encoding"


def test_the_names_of_encodings():
    names = ("Shift_JIS", "EUC-KR", "GB2312", "Windows-1250", "windows-874", "1251", "UTF8")
    found = [encoding_named(name, Span("")) for name in names]
    assert found == ["cp932", "cp949", "gb18030", "cp1250", "cp874", "cp1251", "utf-8"]
    for name in ("klingon", "base64", "rot13", "idna", "undefined", "\0"):
        with pytest.raises(InputError):
            encoding_named(name, Span(""))
