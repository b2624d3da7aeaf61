"""Plain text: styles, wrapping, stations and the job around it."""
import textwrap

import numpy as np
import pytest

from rigs import build
from rigs.paper import BLACK, COLOR
from rigs.text import content, cropped, ink_box, printed, refused, run, run_capped

PROSE = ("Goods may be returned within thirty days if they are unused and come with this receipt. "
         "We are glad to help by phone or in the shop on any day of the week.")


@pytest.mark.parametrize("model", build.MODELS)
def test_hello_is_five_letters_a_line_feed_and_a_cut(model):
    out = printed("hello", model=model)
    assert content(out.job) == b"hello\n"
    assert out.kinds == ["text", "cut"] and out.warnings == []


@pytest.mark.parametrize("options, on, off", [
    ("TextWidth=8", "1d2170", "1d2100"),
    ("TextHeight=8", "1d2107", "1d2100"),
    ("TextWidth=3 TextHeight=2", "1d2121", "1d2100"),
    ("TextReverse=True", "1d4201", "1d4200"),
    ("TextColor=White", "1d4201", "1d4200"),
    ("TextColor=Color", "1b7202", "1b7200"),
    ("TextBackground=Color", "1d850201", "1d850000"),
    ("TextBackground=Color TextColor=White", "1d850200", "1d850000"),
    ("TextBackground=Black TextColor=Color", "1d850102", "1d850000"),
    ("TextBackground=Black", "1d850100", "1d850000"),
    ("TextBackground=Color TextReverse=True", "1d850201", "1d850000"),
    ("TextColor=Color TextReverse=True", "1d850200", "1d850000"),
    ("TextSmoothing=True", "1d6201", "1d6200"),
    ("TextRotation=Clockwise", "1b5601", "1b5600"),
    ("TextRotation=Counterclockwise", "1b12", "1b5600"),
    ("UpsideDown=True", "1b7b01", "1b7b00"),
    ("TextBold=True", "1b4501", "1b4500"),
    ("TextUnderline=True", "1b2d01", "1b2d00"),
    ("TextPitch=Compressed", "1b1601", "1b1600"),
    ("cpi=20", "1b1601", "1b1600"),
    ("cpi=17", "1b1601", "1b1600"),
    ("cpi=16,7cpi", "1b1601", "1b1600"),
    ("cpi=15", "", ""),
    ("cpi=10", "1b1601 1d2110", "1b1600 1d2100"),
    ("cpi=8", "1d2110", "1d2100"),
])
def test_each_option_sends_the_guides_command_once_and_undoes_it(options, on, off):
    out = printed("x\nx\n", options)
    assert content(out.job) == bytes.fromhex(on) + b"x\nx\n" + bytes.fromhex(off)
    assert out.warnings == []


@pytest.mark.parametrize("options, on", [
    ("TextPitch=Compressed", b"\x1bM\x01"), ("TextBackground=Black", b"\x1dB\x01")])
def test_a_generic_printer_gets_epsons_commands(options, on):
    assert content(printed("x", options, "generic80").job).startswith(on + b"x\n")


@pytest.mark.parametrize("model, options, columns", [
    ("a776", "", 44), ("a776", "TextPitch=Compressed", 56), ("a776", "TextWidth=2", 22),
    ("a776", "TextWidth=8", 5), ("a776", "TextRotation=Clockwise TextWidth=4", 24),
    ("a776", "TextRotation=Counterclockwise TextHeight=2", 12),
    ("a776", "TextRotation=Clockwise TextColor=Color", 21),
    ("th320", "PaperWidth=82.5mm", 49), ("th320", "PaperWidth=82.5mm TextPitch=Compressed", 64),
    ("a776", "InputSlot=Slip", 42), ("b780", "InputSlot=Slip", 42),
    ("a776", "InputSlot=Slip TextPitch=Compressed", 51), ("a776", "InputSlot=Slip TextWidth=2", 21),
    ("a760", "InputSlot=Slip", 66), ("th420", "InputSlot=Slip TextPitch=Compressed", 80),
    ("generic80", "", 48), ("generic58", "", 32),
])
def test_lines_wrap_at_words_for_the_real_column_count(model, options, columns):
    ruler = "x" * (columns + 1)
    words = PROSE if columns > 8 else "to be or not"
    width = "82.5mm" if "82.5" in options else None
    out = printed(f"{ruler}\n{words}", options, model, width=width)
    assert out.text == [ruler[:-1], "x"] + textwrap.wrap(words, columns)


def test_tabs_stop_every_eight_columns_and_indents_are_kept():
    lines = ["a\tb", "\tc", "12345678\td", "  e"]
    assert printed("\n".join(lines)).text == [line.expandtabs() for line in lines]


def test_spaces_at_the_end_of_a_full_line_cost_no_paper():
    assert content(printed("x" * 44 + "    \ny").job) == b"x" * 44 + b"\ny\n"


@pytest.mark.parametrize("options, rows", [
    ("", 27), ("lpi=6", 34), ("lpi=4", 51), ("lpi=12", 24), ("TextHeight=2", 51),
    ("InputSlot=Slip", 10), ("InputSlot=Slip lpi=6", 12)])
def test_lines_and_blank_lines_are_evenly_spaced(options, rows):
    tops = [line.row for line in printed("a\nb\n\nc", options).of("text")]
    assert tops == [0, rows, 3 * rows]


@pytest.mark.parametrize("options, before, between, after", [
    ("", 0, 200, 0), ("MaxGap=Keep Trim=Bottom", 54, 540, 0), ("MaxGap=5mm Trim=None", 54, 40, 54)])
def test_blank_lines_are_trimmed_as_white_rows_are(options, before, between, after):
    out = printed("\n\na\n" + "\n" * 20 + "b\n\n\n", options)
    first, second = out.of("text")
    assert (first.row, second.row - first.row - 27) == (before, between)
    assert len(out.dots) - second.row == len(printed("b").dots) + after


def test_a_blank_document_uses_no_paper():
    assert run(" \n\f\n\t\n").stdout == run("").stdout == b""


@pytest.mark.parametrize("options, pieces", [
    ("", [["a", "b", "c"]]), ("CutMedia=EndOfPage", [["a"], ["b", "c"]]),
    ("InputSlot=Slip", [["a"], ["b", "c"]]), ("UpsideDown=True", [["c", "b", "a"]]),
    ("UpsideDown=True CutMedia=EndOfPage", [["a"], ["c", "b"]])])
def test_a_form_feed_ends_a_page(options, pieces):
    assert [piece.text for piece in printed("a\f\f\nb\nc\n\f", options).pieces] == pieces


@pytest.mark.parametrize("options", [
    "", "TextRotation=Clockwise", "TextRotation=Counterclockwise TextHeight=2",
    "TextWidth=2 TextBackground=Color"])
def test_an_upside_down_job_is_the_same_receipt_turned_round(options):
    document = f"First\n\n{PROSE}\nΩ and ж share no page\nLast"
    upright = cropped(printed(document, options).dots)
    turned = cropped(printed(document, options + " UpsideDown=True").dots)
    assert np.array_equal(turned[::-1, ::-1], upright)


def test_copies_are_cut_apart_and_the_drawer_and_beep_come_once():
    out = printed("é", "CashDrawer=Drawer1After Beep=After TextColor=Color", copies=3)
    assert out.kinds == ["text", "cut"] * 3 + ["drawer", "beep"]
    assert all(set(np.unique(dots)) == {0, COLOR} for dots in out.receipts)


@pytest.mark.parametrize("model, options", [
    ("a776", "TextHeight=2"), ("b780", "TextReverse=True"), ("a760", "TextColor=Color"),
    ("a760", "TextBackground=Black"), ("th320", "TextSmoothing=True"),
    ("th420", "TextRotation=Clockwise")])
def test_what_the_slip_cannot_do_gets_a_warning_and_is_not_sent(model, options):
    out = printed("x", f"InputSlot=Slip {options}", model)
    assert out.job == run("x", "InputSlot=Slip", model).stdout
    assert len(out.warnings) == 1 and "on a form" in out.warnings[0]


def test_the_a760_has_no_smoothing():
    out = printed("x", "TextSmoothing=True", "a760")
    assert content(out.job) == b"x\n" and len(out.warnings) == 1


def test_the_slip_gets_double_size_through_the_print_mode():
    out = printed("x", "InputSlot=Slip TextWidth=5 TextHeight=2 TextBold=True", "a760")
    assert b"\x1b!\x38x\x1bJ\x00" in out.job and b"\x1d!" not in out.job
    assert "wider than double" in out.warnings[0]


def test_text_keeps_to_a_narrow_form_and_goes_on_to_the_next():
    """2 x 1.5 in, less 0.1 in at each side and 0.59 in at the foot, is 25 columns and 6 lines."""
    out = printed("x" * 25 * 7, "InputSlot=Slip PageSize=Custom.2x1.5in")
    assert [len(piece.text) for piece in out.pieces] == [6, 1]
    assert set(out.text) == {" " * 17 + "x" * 25}


def test_slip_offsets_move_the_text():
    [line] = printed("x", "InputSlot=Slip SlipOffsetX=12.7mm SlipOffsetY=25.4mm").of("text")
    assert (line.text, line.row) == (" " * 7 + "x", 72)


def test_a_fifth_validation_line_gets_a_warning():
    assert printed("x\n" * 4, "InputSlot=Validation").warnings == []
    assert "four validation lines" in printed("x\n" * 5, "InputSlot=Validation").warnings[0]


@pytest.mark.parametrize("option", ["cpi=0", "lpi=wide", "cpi=nan"])
def test_a_senseless_pitch_gets_a_warning_that_names_it(option):
    out = printed("x", option)
    assert option in out.warnings[0] and content(out.job) == b"x\n"


@pytest.mark.parametrize("options", [
    "", "TextWidth=3 TextHeight=2", "TextPitch=Compressed TextBold=True", "TextUnderline=True",
    "TextReverse=True TextUnderline=True", "TextColor=Color", "TextBackground=Color",
    "TextRotation=Clockwise TextWidth=2", "TextRotation=Counterclockwise TextHeight=2"])
def test_a_drawn_line_has_the_size_place_and_inks_of_a_native_one(options):
    native, drawn = printed("LFLFЖ", options), printed("LFLӾЖ", options)
    assert native.text and not drawn.text and native.dots.shape == drawn.dots.shape
    assert np.abs(np.subtract(ink_box(native.dots), ink_box(drawn.dots))).max() <= 4
    for ink in BLACK, COLOR:
        assert (drawn.dots == ink).sum() == pytest.approx((native.dots == ink).sum(), rel=0.35)


@pytest.mark.parametrize("rotation", ["Clockwise", "Counterclockwise"])
def test_a_drawn_letter_is_turned_the_way_the_printer_turns_it(rotation):
    def lean(dots):
        ink = cropped(dots[:, :96]) > 0
        return np.sign(np.mean(np.nonzero(ink), axis=1) - np.array(ink.shape) / 2).tolist()

    options = f"TextRotation={rotation} TextWidth=4 TextHeight=4"
    assert lean(printed("LӾ", options).dots) == lean(printed("L", options).dots)


@pytest.mark.parametrize("model, options", [
    ("a776", "TextColor=Color"), ("a776", "InputSlot=Slip"), ("generic80", "TextPitch=Compressed")])
def test_a_line_to_sign_on_shows_native_and_drawn(model, options):
    for line in "____  x", "____  Ӿ":
        assert printed(line, options, model).dots[:, :36].any(axis=0).sum() >= 12


def test_a_drawn_line_prints_on_the_slip():
    out = printed("a\nΩж שלום\nb", "InputSlot=Slip TextUnderline=True")
    first, last = out.of("text")
    assert out.dots[first.row + 10:last.row].sum() > 100


@pytest.mark.parametrize("document, message", [
    (b"x" * (4 * 2**20 + 1), "limit of 4 MiB"),
    (b"\n" * 100001, "limit of 100000 lines"),
    (b"\f" * 100001, "limit of 100000 lines"),
    (b"x" * 4 * 2**20, "limit of 30 m"),
    ("é".encode() * 2**21, "limit of 30 m"),
], ids=["size", "lines", "pages", "one long word", "one long accented word"])
def test_a_document_past_a_limit_is_refused_before_any_paper_moves(document, message):
    result = run_capped(document)
    assert (result.returncode, result.stdout) == (1, b"") and message in result.stderr


def test_a_document_at_the_limits_prints():
    document = b"x\n" * 8800 + b"\n" * 91199
    result = run_capped(document.ljust(4 * 2**20))
    assert content(result.stdout) == b"x\n" * 8800


@pytest.mark.plain
def test_the_longest_job_of_drawn_lines_prints():
    result = run_capped(("Ωж\n" * 8800).encode())
    assert result.returncode == 0 and len(result.stdout) > 8800 * 72


def test_a_pile_of_accents_prints_in_bounded_time():
    assert run_capped(("e" + "\u0323\u0301" * 5000).encode()).returncode == 0


def test_copies_count_towards_the_length_limit():
    assert "limit of 30 m" in refused("x\n" * 1000, copies=9)
