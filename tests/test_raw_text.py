"""Translated text, feeds, cuts and forms. An Epson's font A is 12 dots wide, and ours gets 11."""
import json

import numpy as np
import pytest

from rigs import build, paper, raw, receipts
from rigs.raw import CUT, ESC, FS, GS, word

LEFT = 24  # of 48 columns of 11 dots, centred on 576
KNIFE_ROWS = 120  # an Epson's


def places(out):
    return [(line.x, line.width) for line in out.of("text")]


def drawn(job, **keywords):
    out = raw.printed(job + b"\n", **keywords)
    assert out.text == [] and out.warnings == [] and out.dots.any()
    return out.dots


def unicode(words):
    return raw.function(b"C", b"0\x02", FS) + words.encode()


@pytest.mark.parametrize("model", build.NAMED_MODELS)
def test_lines_break_where_an_epson_would(model):
    out = raw.printed(b"a" * 48 + b"\r\n" + b"b" * 49 + b"\n\r" + ESC + b"! " + b"c" * 25 + b"\n",
                      model=model)
    assert out.text == ["a" * 48, "b" * 48, "b", "c" * 24, "c"]
    assert [line.row for line in out.of("text")] == [0, 30, 60, 90, 120]
    assert places(out)[0] == (LEFT, 528)


def test_wider_paper_takes_the_standard_pitch_and_64_columns():
    out = raw.printed(b"a" * 48 + b"\n" + ESC + b"M1" + b"b" * 64 + b"\n", "PaperWidth=82.5mm",
                      width="82.5mm")
    assert places(out) == [(8, 48 * 13), (0, 640)]


@pytest.mark.parametrize("commands, column", [
    (ESC + b"a1", 22), (ESC + b"a\x02", 44), (b"\t", 8), (ESC + b"D\x03\x14\x00\t\t\t", 20),
    (ESC + b"$" + word(120), 10), (ESC + b"$" + word(600), 0), (GS + b"L" + word(48), 4),
    (ESC + b"$" + word(120) + ESC + b"\\" + word(-24), 8),
    (GS + b"W" + word(240) + ESC + b"a2", 16), (GS + b"P\x1d\x00" + ESC + b"$" + word(12), 7),
    (ESC + b"! " + ESC + b"D\x03\x00" + ESC + b"!\x00\t", 6), (ESC + b"{1", 44),
])
def test_text_begins_in_the_column_that_it_would_on_an_epson(commands, column):
    line, = raw.printed(commands + b"word\n").of("text")
    assert line.x + 11 * line.text.index("w") == LEFT + 11 * column


def test_commands_for_the_start_of_a_line_are_ignored_in_its_middle():
    assert places(raw.printed(b"a" + ESC + b"a2" + GS + b"L" + word(99) + b"\nb\n")) == [
        (LEFT, 11)] * 2


def test_sizes_and_character_spacing():
    out = raw.printed(GS + b"!\x23a" + ESC + b"!\x10b\n" + ESC + b"!\x00" + ESC + b" \x0cabc\n")
    assert [(line.width, line.height) for line in out.of("text")] == [(44, 96), (66, 24)]


def test_styles_use_the_printers_own_commands():
    out = raw.printed(ESC + b"G\ra" + ESC + b"G\n" + ESC + b"-2b" + ESC + b"-1c" + ESC + b"-0"
                      + GS + b"B1d" + GS + b"B0" + ESC + b"r1e" + ESC + b"r0f\n", paper="red")
    cells = [out.dots[:27, LEFT + 11 * i:][:, :11] for i in range(6)]
    assert out.text == ["abcdef"] and ESC + b"E\x01" in out.job
    assert [cell.all(axis=1).sum() for cell in cells[1:3]] == [2, 1] and cells[3].mean() > 0.6
    assert [set(cell.flat) for cell in cells[4:]] == [{0, paper.COLOR}, {0, paper.BLACK}]


def test_font_b_is_the_printers_up_to_56_columns():
    out = raw.printed(ESC + b"M1" + b"-" * 56 + b"\na   b\n" + b"=" * 64 + b"\na   b\nThanks\n")
    assert out.text == ["-" * 56, "a   b", "Thanks"] and [x for x, _ in places(out)] == [0, 0, LEFT]
    left, _, width, _ = receipts.ink_box(out.dots[60:90])
    assert abs(left - LEFT) <= 1 and abs(width - 528) <= 2


@pytest.mark.parametrize("number, encoding, words", [
    (0, "cp437", "Café ½ ─"), (2, "cp850", "Søren"), (13, "cp857", "Şiş"), (14, "cp737", "Σύνολο"),
    (15, "iso8859-7", "Σύνολο"), (16, "cp1252", "cœur €"), (17, "cp866", "Итого"),
    (18, "cp852", "Łódź"), (19, "cp858", "9 €"), (36, "cp862", "שלום"), (39, "iso8859-2", "Žluť"),
    (40, "iso8859-15", "œ €"), (45, "cp1250", "tűrő"), (46, "cp1251", "Чай"),
    (49, "cp1255", "שלום"), (53, "kz1048", "Қазақ"), (6, "cp1252", "Crème €"),
])
def test_code_pages_go_by_epsons_numbers(number, encoding, words):
    out = raw.printed(ESC + b"t" + bytes([number]) + words.encode(encoding) + b"\n")
    assert out.text == [words]


def test_pages_that_iconv_lacks_agree_with_another_library(tmp_path):
    pages = {1: "epson/katakana", 12: "cp853", 30: "tcvn3", 31: "tcvn3capitals", 33: "cp775"}
    tables = json.loads(raw.produce("code-pages", tmp_path, names=list(pages.values())))
    job = same = b""
    for number, table in zip(pages, tables):
        known = [byte for byte in range(0x80, 0x100) if 0xae < (table[byte] or 0) < 0x3000]
        job += ESC + b"t" + bytes([number, *known]) + b"\n"
        same += unicode("".join(chr(table[byte]) for byte in known) + "\n")
    assert raw.run(job).stdout == raw.run(same).stdout


def test_pages_may_change_in_a_line():
    assert raw.printed(b"Caf\x82 " + ESC + b"t\x0f\xa4\n").text == ["Café €"]
    both = drawn(ESC + b"t\x11\x97" + ESC + b"t\x0e\x91")
    assert np.array_equal(both, drawn(unicode("ЧΣ")))


def test_national_sets():
    out = raw.printed(ESC + b"R\x02[\\]{|}~@\n" + ESC + b"R\x03#\n" + ESC + b"@#[\n")
    assert out.text == ["ÄÖÜäöüß§", "£", "#["]


def test_raw_code_page_holds_where_the_job_sets_none():
    out = raw.printed(b"\x9d\n" + ESC + b"t\x00\x9d\n" + ESC + b"@\x9d\n", "RawCodePage=CP850")
    assert out.text == ["Ø", "¥", "Ø"]


def test_without_a_page_the_euro_is_known_by_its_amount():
    assert raw.printed(b"9,00 \xd5\n\xd5\xcd\xb8\n").text == ["9,00 €", "╒═╕"]


@pytest.mark.parametrize("job, options", [
    (FS + b"&9g7W", ""), (FS + b"C1" + "合計".encode("sjis"), ""),
    (FS + b"&" + "合計".encode("gbk"), ""), (ESC + b"R\x0d\x1c&" + "合計".encode("cp949"), ""),
    ("合計".encode("big5"), "RawCodePage=BIG5"), ("合計".encode(), ""),
], ids=["JIS", "Shift JIS", "GBK", "Korean", "Big5", "UTF-8"])
def test_kanji_are_drawn_in_two_columns_each(job, options):
    ink = drawn(job, options=options)
    assert np.array_equal(ink, drawn(unicode("合計"))) and 34 <= receipts.ink_box(ink)[2] <= 44


def test_ascii_stays_text_in_kanji_mode():
    assert raw.printed(FS + b"&Shop\n9,00\nTable 12\n").text == ["Shop", "9,00", "Table 12"]


def test_a_character_may_straddle_two_runs_of_text():
    assert "".join(raw.printed(unicode("a" + "é" * 200 + "\n")).text) == "a" + "é" * 200


def test_user_glyphs_keep_every_dot():
    glyph, kanji = receipts.texture(24, 12) > 0, receipts.texture(24, 24) > 0
    ink = drawn(ESC + b"&\x03AA\x0c" + raw.columns(glyph) + ESC + b"%1AA"
                + FS + b"2w!" + raw.columns(kanji) + FS + b"&w!")
    assert np.array_equal(ink[:24, :48], np.hstack([glyph, glyph, kanji]))
    assert raw.printed(ESC + b"&\x03AA\x00" + ESC + b"%1" + ESC + b"?AA\n").text == ["A"]


def test_characters_printed_over_each_other_are_both_drawn():
    assert drawn(b"O" + ESC + b"$\x00\x00/").sum() > drawn(b"O" + ESC + b"$\x00\x00O").sum()


@pytest.mark.parametrize("commands, rows", [
    (ESC + b"J\xc8", 100), (ESC + b"J\x02", 24), (ESC + b"d\x03", 90), (ESC + b"d\x00", 24),
    (ESC + b"3\x64\n\n", 100), (ESC + b"3\x00\n\n", 24), (ESC + b"3\xff\n\n", 255),
    (GS + b"P\x00\xcb" + ESC + b"J\xc8", 200), (ESC + b"A\x3c\n", 203), (ESC + b"+\xb4\n", 101),
    (b"\n" + (ESC + b"J\x01") * 20, 40), (ESC + b"3\x64" + ESC + b"2\n", 30), (ESC + b"e\x03", 24),
])
def test_feeds_keep_their_length(commands, rows):
    assert raw.printed(b"a" + commands + b"b\n").of("text")[1].row == rows


@pytest.mark.parametrize("ending, rows", [
    (b"\n" * 8 + GS + b"V0", 240 - KNIFE_ROWS), (b"\n" * 8 + ESC + b"i", 240 - KNIFE_ROWS),
    (b"\n" + GS + b"VA\x14", 40), (b"\n" + GS + b"Vh\x00", 30),
    (b"\n" * 4 + ESC + b"m", 24 + 16), (GS + b"V\x01", 24 + 16),
])
def test_a_cut_falls_where_an_epsons_would_but_below_the_ink(ending, rows):
    out = raw.printed(b"a" + ending)
    assert out.kinds == ["text", "cut"] and len(out.dots) == rows


@pytest.mark.parametrize("model", ["a776", "b780", "th420"])
def test_the_slip_is_selected_only_to_print_on_it(model):
    slip = ESC + b"c0\x04"
    out = raw.printed(FS + b".first\n" + slip + b"\x0c" + slip + b"PAID\t1\n\n" + b"x" * 45
                      + ESC + b"e\x01" + ESC + b"! up\n\x0clast\n" + CUT, model=model)
    on_slip = [(line.text.split(), line.row) for line in out.of("text") if line.station == "slip"]
    assert on_slip == [(["PAID", "1"], 0), (["x" * 45], 24), (["up"], 12)]
    assert len(out.forms) == 1 and out.pieces[-1].text == ["first", "last"]


def test_a_generic_printer_gets_what_it_lacks_drawn_on_request():
    out = raw.printed(unicode("é" * 33 + "\nΣύνολο\n") + raw.symbol(b"1", b"42", b"C\x04") + b"\n"
                      + raw.raster(np.ones((8, 512), bool)), "RawTranslate=True", "generic58")
    assert out.text == ["é" * 32, "é"] and raw.scanned(out.dots) == {"42"}
    assert out.dots[-6:].all() and not out.dots[-7].any()
