"""The named models' pages, cheques and records, from bytes written by hand."""
import struct

import numpy as np
import pytest

from rigs.paper import Violation, render

SLIP = b"\x1bc0\x04"
RECEIPT = b"\x1bc0\x01"
EJECT = b"\x0c" + RECEIPT
PAGE = b"\x1bL"
CHEQUE = "69.85x152.4"  # six inches long, so its last line ends at row 432 - 42
JOURNAL_ON, JOURNAL_OFF, ERASE_JOURNAL, PRINT_JOURNAL = (
    b"\x1f\x0a%c" % code for code in range(0xc1, 0xc5))


def area(x, y, width, length):
    return b"\x1bW" + struct.pack("<4H", x, y, width, length)


@pytest.mark.parametrize("direction", range(4))
def test_each_direction_turns_the_page_a_quarter_further(direction):
    upright = np.zeros((200, 200), np.uint8)
    upright[:54] = render(b"Pay\n12.50\n").dots[:, :200]
    result = render(PAGE + area(16, 10, 200, 200) + b"\x1bT%cPay\n12.50\x0c" % direction)
    assert np.array_equal(result.dots[10:, 16:216], np.rot90(upright, direction))
    assert result.text == ["Pay", "12.50"] and not result.modes


def test_a_page_may_be_printed_twice_partly_erased_or_dropped():
    job = PAGE + area(0, 0, 100, 30) + b"kept" + area(0, 30, 100, 30) + b"gone\x18\x1b\x0c\x0c"
    result = render(job + PAGE + b"dropped\n\x1bS")
    assert result.text == ["kept", "kept"] and len(result.dots) == 120
    assert np.array_equal(result.dots[:60], result.dots[60:]) and not result.dots[30:60].any()


def test_a_page_keeps_its_own_spacing_and_leaves_alignment_for_later():
    result = render(b"\x1b3\x64" + PAGE + area(0, 0, 576, 60) + b"\x1ba\x02a\n\tb\x0cc\nd\n")
    assert [(line.x, line.row) for line in result.of("text")] == [
        (0, 0), (0, 27), (563, 60), (563, 110)]


@pytest.mark.parametrize("model", ["a776", "b780"])
def test_a_slip_page_runs_down_from_the_guide_and_leaving_the_slip_ejects_it(model):
    job = b"\x1b@" + SLIP + PAGE + b"\x1bT\x03" + area(0, 0, 484, 720) + b"\x1b!\x00Pay\nto\x0c"
    result = render(job + RECEIPT, model, form=CHEQUE)
    first, second = result.of("text")
    assert (first.degrees, first.row, first.height) == (90, 0, 15)
    assert second.x < first.x and first.x + first.width == pytest.approx(420, abs=1)
    assert result.kinds[-1] == "eject" and result.dots.shape == (360, 420)
    assert result.dots[:15, 400:].any() and not result.dots[15:].any()
    assert "eject" not in render(job, model).kinds


@pytest.mark.parametrize("turn, degrees", [(b"\x1bV\x01", 90), (b"\x1b\x12", 270)])
def test_the_narrow_slip_holds_21_turned_characters(turn, degrees):
    result = render(SLIP + turn + b"F" * 22 + b"\n", "th320")
    assert [(len(line.text), line.degrees) for line in result.of("text")] == [
        (21, degrees), (1, degrees)]
    top, foot = result.dots[:5, 7:14], result.dots[:5, :7]
    assert (top.sum() > foot.sum()) == (degrees == 90)


def test_a_flip_shows_both_sides_and_ejects_once():
    result = render(SLIP + b"\x1bw\x01back\x1bJ\x00\x1bwGface\x1bJ\x00" + EJECT, "a760")
    assert result.kinds == ["text", "flip", "text", "eject"]
    assert [(p.side, p.cut, p.text) for p in result.pieces] == [
        (0, False, ["back"]), (1, True, ["face"])]


@pytest.mark.parametrize("model, read, sides", [
    ("a776", 1, [["x"]]), ("b780", 2, [["x"]]), ("b780", 1, [[], ["x"]])])
def test_only_the_b780s_first_read_ejects_the_cheque(model, read, sides):
    result = render(SLIP + b"\x1bw%cx\n" % read + EJECT, model)
    assert [piece.text for piece in result.pieces] == sides


def test_a_feed_after_the_last_printable_line_loses_the_form():
    last_line = SLIP + b"\x15\xff\x15\x80x"
    assert render(last_line + b"\x1bJ\x00" + EJECT, form=CHEQUE).events[-1].rows_after_print == 0
    assert render(last_line + b"\n" + EJECT).events[-1].rows_after_print == 10
    with pytest.raises(Violation, match="offset 9: .*a feed .* out of the rollers"):
        render(last_line + b"\n" + EJECT, form=CHEQUE)


@pytest.mark.parametrize("model, job, words", [
    ("a760", SLIP + PAGE, "no page mode on the slip"),
    ("th320", SLIP + PAGE, "no page mode on the slip"),
    ("a776", SLIP + area(1, 0, 484, 100), "the width is 484"),
    ("a776", area(0, 0, 577, 100), "the width is 577"),
    ("a776", SLIP + PAGE + b"x\x0c", "out of the rollers"),
    ("a776", SLIP + b"\x15\xff\x15\x85x\x1bJ\x00", "printing past the last printable line"),
    ("a776", PAGE + b"\x0c" + SLIP + PAGE, "1B 40 must come between"),
    ("a776", PAGE + SLIP, "cannot change its station"),
    ("a776", PAGE + area(0, 0, 100, 30) + b"a\nb\x0c", "outside the page's area"),
    ("a776", PAGE + b"a\n", "page that is never printed"),
    ("a776", PAGE + b"\x1b.\x00\x00\x01\x00", "not allowed in page mode"),
    ("a776", b"a" + PAGE, "start of a line"),
    ("a776", b"\x1dI@\x3b", "3B is reserved"),
    ("a776", b"\x1b&\x03AA\x11", "width is 17"),
    ("a776", b"a\x1b%\x01b\n", "two code pages"),
    ("a760", b"\x1d@3", "bad operand"),
    ("th320", b"\x1d\x04\x06", "bad operand"),
    *[(model, b"\x1bU\x01", "unknown command") for model in ("a760", "th320", "th420")],
    ("a760", b"\x1db\x01", "unknown command"),
    ("th320", JOURNAL_ON, "unknown command"),
], ids=lambda value: value[:12].hex() if isinstance(value, bytes) else None)
def test_what_the_guide_does_not_allow_is_an_error(model, job, words):
    with pytest.raises(Violation, match=words):
        render(job, model, form=CHEQUE)


def test_the_th320_has_a_validation_station():
    assert render(b"\x1bc0\x08x\n" + EJECT, "th320").pieces[0].station == "validation"


def test_the_journal_keeps_text_but_no_pictures_while_it_is_on():
    job = b"before\n" + JOURNAL_ON + b"\x1b@caf\x82\n\x1d\x82" + b"\xff" * 72 + JOURNAL_OFF
    result = render(job + b"after\n\x1dVB\x00" + PRINT_JOURNAL + ERASE_JOURNAL + PRINT_JOURNAL)
    assert result.pieces[1].text == ["café"] and len(result.pieces[1].dots) == 27


@pytest.mark.parametrize("model, devices, text", [
    ("a776", 2, ["b"]), ("a776", 0, ["a", "b"]), ("a776", 3, ["a", "b"]), ("a760", 2, ["a", "b"])])
def test_only_the_peripheral_alone_deselects_and_not_on_the_a760(model, devices, text):
    assert render(b"\x1b=%ca\n\x1b=\x01b\n" % devices, model).text == text


def test_a_diagnostic_write_swallows_its_value_and_is_listed():
    result = render(b"\x1dI@\x23\x1dI@\x201234567890x\n")
    assert result.kinds == ["nonvolatile", "text"] and result.text == ["x"]


def test_a_logo_in_ram_spares_the_flash_and_is_lost_at_a_reset():
    result = render(b'\x1d"0\x1d*\x01\x01' + b"\xff" * 8 + b"\x1d/\x00\x1b@\x1d/\x00")
    assert [(event.kind, event.known) for event in result.events] == [("logo", 1), ("logo", 0)]
