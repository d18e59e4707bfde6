"""The words that head a roster's rows and columns, and the texts that can only be figures.

The words are hints that break ties. A row's cells count for more, since a nurse may be called Day.
"""

import re
from functools import lru_cache
from typing import Literal

from nsp_dsl.formats.sheets.calendar_words import folded, unit_named
from nsp_dsl.formats.sheets.cell_faults import is_faulty

Kind = Literal[
    "id", "name", "family", "given", "role", "staff", "date", "weekday", "shift", "duty",
    "total", "note", "legend", "plan", "actual", "request",
]  # fmt: skip

# A heading of several words is of the first kind that has one of them: "Staff ID" is an id.
_WORDS: dict[Kind, str] = {
    "total": """total totals subtotal sum count hours hrs required needed coverage cover
        staffing headcount census summe gesamt std stunden anzahl besetzung razem suma godziny
        liczba obsada totale totali ore tot presenti horas ch soma heures totaal uren celkem
        итого всего часов часы 合計 小計 計 人数 者数 時間 回数 日数 必要 合计 小计 总计 总数
        工时 합계 총계 소계 계 인원 시간""",
    "id": """id no nr num number numero code pin lp personalnummer persnr matricola matricula
        coren registro пп номер табельный 番号 コード 序号 工号 编号 編號 번호 사번 연번 순번""",
    "role": """role title position job grade band rank team group unit ward dept department fte wte
        skill contract rn hca cna lpn en senior junior student manager sister charge funktion
        qualifikation qual bereich station stanowisko zespol ruolo qualifica reparto cargo funcao
        categoria setor equipe fonction puesto должность отделение 職種 役職 職位 資格 所属 区分
        チーム 勤務形態 フリガナ ふりがな カナ 師長 主任 职称 职务 岗位 科室 层级 職稱 직급 직위
        직책 직종 부서 팀""",
    "note": """note notes comment comments remark remarks memo event events holiday holidays week
        meeting meetings bemerkung bemerkungen notizen hinweis feiertag termine kw woche uwagi
        notatki observacoes observacao obs observaciones remarques примечание примечания 備考 メモ
        行事 予定表 祝日 会議 备注 備註 비고 메모 행사""",
    "legend": """legend key codes legende legenda leyenda обозначения 凡例 記号 图例 说明 범례""",
    "family": """surname lastname familyname nachname familienname nazwisko cognome sobrenome
        apellido apellidos achternaam prijmeni фамилия 姓 氏 苗字 名字 성""",
    "given": """firstname givenname forename vorname imie prenom voornaam имя 名""",
    "name": """name names fullname nome nominativo nombre nom naam namn navn nimi jmeno nev nama фио
        nazwiskoiimie imieinazwisko cognomeenome nomeecognome 氏名 名前 職員名 スタッフ名 姓名 이름
        성명""",
    "staff": """nurse nurses staff employee person worker mitarbeiter mitarbeiterin pflegekraft
        personal pracownik pielegniarka infermiere dipendente operatore enfermeiro enfermeira
        funcionario profissional colaborador empleado agent сотрудник медсестра 看護師 職員
        スタッフ 护士 员工 護理師 간호사 직원 근무자""",
    "weekday": """weekday dow wochentag 曜日 曜 星期 요일""",
    "date": """date dates datum tag data dzien dni giorno dia fecha jour tarih tanggal дата число
        числа день วันที่ 日付 年月日 月日 日期 날짜 일자""",
    "shift": """shift shifts duty assignment subject dienst schicht zmiana dyzur turno plantao poste
        vardiya dinas смена 勤務 シフト 勤務区分 班次 班别 班別 근무 듀티""",
    "duty": """day days night nights early late evening morning afternoon twilight long am pm off
        leave fruh spat nacht fruhdienst spatdienst nachtdienst tagdienst frei urlaub rano
        popoludnie noc dniowka nocka mattina mattino pomeriggio notte riposo manha tarde noite
        diurno noturno folga manana noche matin soir nuit утро вечер ночь сутки 日勤 夜勤 準夜 深夜
        早番 遅番 早出 遅出 明け 休み 公休 白班 夜班 早班 中班 晚班 小夜 大夜 데이 이브닝 나이트
        주간 야간 오프""",
    "plan": """plan planned scheduled soll previsto план 予定 计划 계획""",
    "actual": """actual worked ist wykonanie effettivo realizado факт 実績 実 实际 실적""",
    "request": """request requests requested wish wunsch prosba richiesta pedido пожелание 希望
        희망 신청""",
}
NURSE_KINDS = frozenset(("name", "staff", "family", "given"))
_KINDS = {folded(word): kind for kind, words in _WORDS.items() for word in words.split()}
_UNSPACED = [word for word in _KINDS if len(word) > 1 and word[0] >= "\u3000"]
_FIGURE = re.compile(r"[-+−]?[.,]?\d[\d.,:]* ?(?:%|h|[~〜./] ?\d+|(?:/\d+)+|人|名|명)?")
_CLOCK = re.compile(r"\d\d?:\d\d(?::00)?")
_CLOCK_RANGE = re.compile(r"\d\d?(?:[:.h]?\d\d)? ?[ap]?m? ?[-–~〜] ?\d\d?(?:[:.h]?\d\d)?")


@lru_cache(maxsize=8192)
def exact_kind(text: str) -> Kind | None:
    """The kind of a text that is one of the words, and no more."""
    return "id" if text in ("#", "№") else _KINDS.get(re.sub(r"[\W_]", "", folded(text)))


@lru_cache(maxsize=8192)
def kinds_in(text: str) -> frozenset[Kind]:
    """The kinds of all of its words."""
    if kind := exact_kind(text):
        return frozenset([kind])
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    words = {*re.findall(r"[^\W\d_]+", text), *(word for word in _UNSPACED if word in text)}
    kinds = {_KINDS[word] for word in words if word in _KINDS}
    if {"family", "given"} <= kinds:
        return frozenset(["name"])
    return frozenset((kinds | {"total"}) if text.endswith(("計", "数")) else kinds)


def kind_of(text: str) -> Kind | None:
    """What a heading stands over."""
    kinds = kinds_in(text)
    return next((kind for kind in _WORDS if kind in kinds), None)


@lru_cache(maxsize=8192)
def is_figure(text: str) -> bool:
    """Whether the text is a number, a band such as 2-3, a formula or a formula's error."""
    if band := re.fullmatch(r"(\d\d?) ?- ?(\d\d?)", text):  # 8-20 and 9-5 are shifts
        return 0 <= int(band[2]) - int(band[1]) <= 3
    return _FIGURE.fullmatch(text) is not None or is_faulty(text)


def is_clock(text: str) -> bool:
    return _CLOCK.fullmatch(text) is not None


@lru_cache(maxsize=8192)
def names_a_duty(text: str) -> bool:
    """Whether the text names a shift in words, or by its times."""
    if kinds_in(text) & {"duty", "shift"} or text.endswith(("班", "勤")):
        return True
    is_day = exact_kind(text) == "date" and unit_named(text) == "day"  # as Tag is beside Nacht
    return is_day or _CLOCK_RANGE.search(text) is not None


@lru_cache(maxsize=8192)
def is_only_a_duty(text: str) -> bool:
    """Whether it names a shift and holds no other word: Long day does, and Grace Long does not."""
    return names_a_duty(text) and all(map(exact_kind, re.findall(r"[A-Za-z]{3,}", text)))


def is_short(text: str) -> bool:
    """Whether it is as short as codes are and names are not."""
    return len(text) <= (1 if text >= "\u3000" else 2)
