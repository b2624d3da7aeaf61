"""Text as people save it, the printers' code pages, and bytes that are not text."""
import random
import unicodedata

import numpy as np
import pytest

from rigs import languages, paper
from rigs.text import content, cropped, ink_box, printed, refused, run

LINES = ["Café crème  3,50 €", "„Spaß“ – naïve", "", "last"]
TEXT = "\n".join(LINES) + "\n"

TPG_PAGES = {0: "cp437", 1: "cp850", 2: "cp852", 3: "cp860", 4: "cp863", 5: "cp865", 6: "cp858",
             7: "cp866", 8: "cp1252", 9: "cp862", 10: "cp737", 12: "cp857", 14: "cp1255"}
PAGES = {
    "th320": TPG_PAGES,
    "a776": {**TPG_PAGES, 13: "cp1251", 15: "kz1048"},
    "generic80": {0: "cp437", 2: "cp850", 3: "cp860", 4: "cp863", 5: "cp865", 16: "cp1252",
                  17: "cp866", 18: "cp852", 19: "cp858"},
}


def decoded(job, model):
    """The job's lines by Python's own code page tables."""
    page, text = 0, ""
    for command in paper.commands(job, model):
        if command.code == "1B 74":
            assert text[-1:] in "\n", "a code page was changed within a line"
            page = command.operands[0]
        elif command.code in ("", "0A"):
            text += command.raw.decode(PAGES[model][page])
    return text.split("\n")[:-1]


@pytest.mark.parametrize("saved", [
    TEXT.encode(), TEXT.encode("utf-8-sig"), TEXT.encode("utf-16"), TEXT.encode("utf-32"),
    ("\ufeff" + TEXT).encode("utf-16-be"), TEXT.encode("utf-16-le"), TEXT.encode("utf-16-be"),
    TEXT.encode("cp1252"), unicodedata.normalize("NFD", TEXT).encode(), TEXT[:-1].encode(),
    TEXT.replace("\n", "\r\n").encode(), TEXT.replace("\n", "\r").encode(),
    TEXT.replace("\n", "\n\r").encode(), TEXT.replace("\n", "\r\r\n").encode(),
    TEXT.replace("\n", "\r\n").encode("utf-16"), TEXT.replace("crè", "cr\xad\u200bè").encode(),
], ids=range(16))
def test_however_a_file_is_saved_it_gives_the_same_receipt(saved):
    result = run(saved)
    assert decoded(result.stdout, "a776") == LINES and "WARNING" not in result.stderr


def test_unmarked_utf16_is_recognised_in_another_script():
    assert printed("Спасибо за покупку\nЖдём\n".encode("utf-16-le")).text[1] == "Ждём"


def test_accents_are_composed_all_along_a_long_line():
    text = "aé" * 2000
    assert "".join(printed(unicodedata.normalize("NFD", text)).text) == text


def test_an_option_names_another_encoding_and_a_byte_order_mark_overrules_it():
    assert printed("Чек".encode("koi8-r"), "TextEncoding=KOI8-R").text == ["Чек"]
    assert printed("Чек".encode("utf-8-sig"), "TextEncoding=KOI8-R").text == ["Чек"]
    assert printed("abc".encode("cp1258"), "TextEncoding=CP1258").text == ["abc"]
    assert "TextEncoding=Klingon" in refused("x", "TextEncoding=Klingon")


@pytest.mark.parametrize("spelling, codec, text", [
    ("latin-1", "latin-1", "Ýðþ"), ("Latin9", "iso8859-15", "€"), ("win1251", "cp1251", "я"),
    ("windows_1250", "cp1250", "ř"), ("866", "cp866", "я"), ("cp-852", "cp852", "ř"),
    ("PC437", "cp437", "é"), ("iso8859_2", "iso8859-2", "ř"), ("koi8r", "koi8-r", "я"),
    ("ansi", "cp1252", "é"), ("mac-roman", "mac-roman", "é"), ("utf_16_le", "utf-16-le", "я")])
def test_an_encoding_is_known_as_people_spell_it(spelling, codec, text):
    assert printed(text.encode(codec), f"TextEncoding={spelling}").text == [text]


@pytest.mark.parametrize("text, codec, default", [
    ("Чай 120.00", "utf-8", "CP1251"), ("Café", "utf-8", "CP1252"), ("Über £5", "utf-8", "CP866"),
    ("Café", "utf-8", "GBK"), ("чай 120", "cp866", "CP866")])
def test_utf8_outranks_a_legacy_default_unless_it_is_valid_by_chance(text, codec, default):
    assert printed(text.encode(codec), f"TextEncoding={default}").text == [text]


@pytest.mark.parametrize("encoding", languages.ENCODINGS)
def test_a_receipt_in_a_legacy_encoding_is_recognised(encoding):
    right, _ = languages.shares(encoding, 30, 4)
    assert right == 1


def test_windows_1252_is_read_right_however_short():
    texts = [*"é£€½°ßØ", "£5", "2 à 3.50\n" * 30, "ÄÖÜ äöü ß €", "àéîõü", "àèìòù €", "¿Qué?",
             "Nº 5", "Þórður", "«é»", "•" * 20, "·" * 20, "—" * 20, "m³\nm³",
             "Crème Smørrebrød Jalapeño", bytes(range(0xa1, 0x100)).decode("cp1252")]
    results = languages.detected([text.encode("cp1252") for text in texts])
    assert [text for text, _ in results] == texts
    for locale in "ru_RU.UTF-8", "pl_PL.UTF-8", "zh_CN.UTF-8":
        assert languages.detected(["Café £5".encode("cp1252")], locale)[0][0] == "Café £5"


@pytest.mark.parametrize("text, codec", [
    ("Чай чёрный     120.00\nИтого          120.00", "cp1251"),
    ("┌───────────┐\n│ Tea £2.50 │\n└───────────┘", "cp437"),
    ("Tea  │ 2.50\nPie  │ 3.00\nSoup │ 4.00\nAle  │ 5.00", "cp437"), ("Café crème", "cp1252")])
def test_a_sure_guess_prints_with_no_warning(text, codec):
    out = printed(text.encode(codec))
    assert out.text == text.split("\n") and out.warnings == []


def test_an_unsure_guess_gets_a_warning_and_the_jobs_language_settles_it():
    [warning] = printed("Хлеб 25".encode("cp1251")).warnings
    assert "Windows-1252" in warning and "TextEncoding" in warning
    assert languages.detected(["Хлеб 25".encode("cp1251")], "ru_RU.UTF-8")[0][0] == "Хлеб 25"


@pytest.mark.parametrize("text, codec, named", [
    ("Café crème 3,50 €", "iso8859-15", "ISO-8859-15"), ("Tea 2.50€", "iso8859-15", "ISO-8859-15"),
    ("Café crème ¤3.50", "cp1252", "Windows-1252")])
def test_the_byte_that_is_a_euro_or_a_currency_sign_gets_a_warning(text, codec, named):
    out = printed(text.encode(codec))
    assert out.text == [text] and named in out.warnings[0]


def test_a_backslash_in_shift_jis_is_a_yen_sign():
    assert printed("おにぎりとお茶のセット\n¥300".encode("shift_jis")).text == ["¥300"]


def test_damaged_utf8_stays_utf8_and_gets_a_warning_with_the_line():
    out = printed("été\n".encode() + b"a\xffb\nend")
    assert out.text == ["été", "end"]
    assert out.warnings[0].startswith("WARNING: Line 2: Bytes that are not UTF-8")


@pytest.mark.parametrize("model", PAGES)
def test_every_character_of_every_code_page_comes_back(model):
    """But for Hebrew, which is drawn, and the soft hyphen and direction marks, which are unseen."""
    lines = []
    for codec in PAGES[model].values():
        text = "".join(c for c in bytes(range(0x20, 0x100)).decode(codec, "ignore")
                       if unicodedata.category(c) not in ("Cc", "Cf")
                       and not "\u0590" <= c <= "\u05ff")
        lines += [f"[{text[i:i + 40]}]" for i in range(0, len(text), 40)]
    out = printed("\n".join(lines), model=model)
    assert decoded(out.job, model) == lines and out.text == lines


@pytest.mark.parametrize("model, text, expected", [
    ("a776", "€", b"\x1bt\x06\xd5\n\x1bt\x00"), ("th320", "ж", b"\x1bt\x07\xa6\n\x1bt\x00"),
    ("a776", "é", b"\x1bt\x00\x82\n"), ("generic80", "ж", b"\x1c.\x1bt\x11\xa6\n\x1bt\x00"),
    ("a776", "1\u202f000", b"\x1bt\x001\xff000\n")])
def test_code_pages_go_by_the_familys_own_numbers(model, text, expected):
    assert content(run(text, model=model).stdout) == expected


@pytest.mark.parametrize("model, line", [
    ("a776", "Ωж"), ("th320", "Қазақ"), ("a776", "שלום"), ("a776", "مرحبا"), ("a776", "寿司"),
    ("generic58", "☺ 😀"), ("a776", "q\u0301")])
def test_a_line_that_the_font_cannot_set_is_drawn_between_native_lines(model, line):
    out = printed(f"before\n{line}\nafter", model=model)
    before, after = out.of("text")
    pitch = 30 if model == "generic58" else 27
    assert (before.text, after.text, after.row) == ("before", "after", 2 * pitch)
    assert out.dots[pitch:2 * pitch].any() and out.warnings == []


def test_hebrew_runs_from_the_right():
    """The lamed comes first and is the one tall letter."""
    dots = printed("לםםםםם", "TextHeight=2").dots
    left, top, right, _ = ink_box(dots)
    assert right > 560 and np.nonzero(dots[top])[0].min() > (left + right) / 2


def test_arabic_letters_are_joined():
    assert cropped(printed("بببببب").dots).any(axis=0).all()


def test_a_character_that_no_font_has_gets_a_warning():
    out = printed("ok\n\U0010fffd\U0010fffc")
    assert len(out.warnings) == 1
    assert "Line 2: No font has U+10FFFD" in out.warnings[0] and out.dots[27:].any()


def test_no_control_byte_reaches_the_printer():
    controls = [c for c in [*range(0x20), *range(0x7f, 0xa0)] if chr(c) not in "\t\n\v\f\r\x85"]
    out = printed("".join(f"a{chr(c)}é\n" for c in controls))
    assert out.text == ["aé"] * len(controls) and out.kinds[len(controls):] == ["cut"]
    assert content(out.job) == b"\x1bt\x00" + b"a\x82\n" * len(controls) and len(out.warnings) == 1


def test_text_that_looks_like_escpos_gets_advice_and_opens_no_drawer():
    out = printed(b"Total\n\x1bp\x00\x19\x19\x1dV\x00")
    assert out.kinds == ["text", "cut"]
    assert "Line 2" in out.warnings[0] and "-o raw" in out.warnings[0]


@pytest.mark.parametrize("document, lines", [
    (b"TOTAL \x1bE12.50\x1bE0", ["TOTAL 2.50"]), (b"a\x1d!\x11b\x1b!0c\x1b3\nd", ["abcd"]),
    (b"a\x1dk\x04AB-12\0b\x1d(k\x05\x001P0hic", ["abc"]), (b"a\x1d\x85\x0210", ["a0"]),
    (b"a\x1dv0\0\x02\0\x02\0A\n\xffDb", ["ab"]), (b"a\x1bd\x03b", ["a", "b"]),
    ("é".encode() + b"\x1bp\0\x19\xfa\xc3\xa9", ["éé"]), ("é\x1bp\0\x19úé".encode(), ["éé"]),
    ("a\x1bE1b".encode("utf-16"), ["ab"]), (b"a\x1dV", ["a"]),
    (b"\x1bE1a\x1bE0\n" * 300, ["a"] * 300),
], ids=range(11))
def test_a_stray_command_is_left_out_with_its_operands(document, lines):
    out = printed(document)
    assert out.text == lines and out.kinds == ["text"] * len(lines) + ["cut"]
    assert len(out.warnings) == 1 and "Line 1: Printer commands" in out.warnings[0]


def test_a_separator_in_bar_code_data_takes_no_digit_with_it():
    assert printed(b"10AB\x1d21CD").text == ["10AB21CD"]


def test_terminal_colours_are_left_out_whole():
    out = printed("\x1b[1;31mred\x1b[0m\n" * 200)
    assert set(out.text) == {"red"} and "-o raw" not in out.warnings[0]


def test_a_binary_file_is_refused():
    assert "-o raw" in refused(random.Random(1).randbytes(20000))
