"""Text on the slip: along a lengthwise form, rotated, and at a form's end."""
import numpy as np
import pytest
from PIL import Image

from rigs import build, lettering, paper
from rigs.text import ink_box, printed, refused

CHEQUE = "PageSize=2.75x6Rotated"
CHEQUE_MM = "69.85x152.4"
LINES = lettering.receipt_lines(1, 6)


def as_read(dots):
    """A pin is twice as wide as the step between dots, and a row as high as two steps."""
    inked = (dots > 0) | np.roll(dots > 0, 1, axis=1)
    return np.rot90(inked.repeat(2, axis=0))


def codes(job, model):
    return [command.code for command in paper.commands(job, model)]


@pytest.mark.parametrize("model, uses, lacks", [
    ("a776", "1B 4C", "1B 2A"), ("b780", "1B 4C", "1B 2A"), ("th320", "1B 56", "1B 2A"),
    ("a760", "1B 2A", "1B 4C"), ("th420", "1B 2A", "1B 4C")])
def test_lines_run_along_a_lengthwise_form_and_can_be_read(model, uses, lacks, tmp_path):
    out = printed("\n".join(LINES), CHEQUE, model, form=CHEQUE_MM, png=tmp_path / "form.png")
    assert uses in codes(out.job, model) and lacks not in codes(out.job, model)
    assert out.warnings == [] and len(out.forms) == 1
    picture = Image.open(tmp_path / "form.png").convert("L").rotate(90, expand=True)
    picture = picture.point(lambda grey: 255 * (grey > 100))
    assert lettering.accuracy([("\n".join(LINES), picture)]) >= 0.9


@pytest.mark.parametrize("model, cell", [("a776", 5), ("th320", 6), ("a760", 6)])
@pytest.mark.parametrize("options, across, along", [
    ("", 0, 0), ("SlipOffsetX=-12.7mm SlipOffsetY=25.4mm", 70, 72), ("lpi=5", 16, 0)])
def test_a_letter_lies_at_its_line_and_column(model, cell, options, across, along):
    """Seven lines to the inch are 20 dots each, counted from the guide on the right."""
    dots = printed("\n\n" + " " * 30 + "H", f"{CHEQUE} {options}", model).dots
    left, top, right, bottom = ink_box(dots)
    line_top = dots.shape[1] - 40 - across
    assert line_top - 20 <= left < right <= line_top
    assert along + 30 * cell <= top < bottom <= along + 31 * cell


@pytest.mark.parametrize("model", ["a776", "th320", "a760"])
def test_upside_down_is_for_a_form_that_goes_in_the_other_end_first(model):
    """The form's 385 dots end at the zone's right margin, and 357 of them can be printed."""
    dots = printed("LLLL", f"{CHEQUE} UpsideDown=True", model, form=CHEQUE_MM).dots
    left, top, right, bottom = ink_box(dots)
    assert dots.shape[1] - 357 <= left < right <= dots.shape[1] - 337
    assert 390 - 24 <= top < bottom <= 390
    feet = dots[top:bottom, left:right].sum(axis=0)
    assert feet.argmax() > len(feet) / 2


@pytest.mark.parametrize("model, size, columns, lines", [
    ("a776", "2.75x6Rotated", 78, 17), ("th320", "2.75x6Rotated", 65, 17),
    ("b780", "3.5x8.5Rotated", 114, 21)])
def test_a_full_form_is_followed_by_another(model, size, columns, lines):
    form = CHEQUE_MM if size.startswith("2.75") else "88.9x215.9"
    counts = [len(printed("x" * (columns * lines + more), f"PageSize={size}", model,
                          form=form).forms) for more in (0, 1)]
    assert counts == [1, 2]


@pytest.mark.parametrize("model", ["a776", "th320", "a760"])
def test_codes_and_other_scripts_share_a_form_with_the_printers_font(model, tmp_path):
    document = "|é first\n|Ж second\n|茶\n{code: 0042; option: code128}\n{code: hi; option: qrcode}"
    out = printed(document, CHEQUE, model, markup=True, form=CHEQUE_MM)
    enlarged = as_read(out.dots).repeat(2, axis=0).repeat(2, axis=1)
    assert sorted(paper.scan(tmp_path, enlarged)) == ["0042", "hi"]
    assert model == "a760" or {"é", "Ж"} <= set("".join(out.text))


def test_a_line_beyond_the_form_is_an_error():
    assert "Line 31: This would lie beyond" in refused("\n" * 30 + "x", CHEQUE)


@pytest.mark.parametrize("model", build.NAMED_MODELS)
@pytest.mark.parametrize("name, size", [
    ("cheque", "2.75x6Rotated"), ("endorsement", "2.25x2.75Rotated")])
def test_the_examples_fill_one_form(model, name, size):
    document = (build.SOURCE / "examples" / f"{name}.receipt").read_bytes()
    out = printed(document, f"PageSize={size}", model, markup=True, form=CHEQUE_MM)
    assert out.warnings == [] and len(out.pieces) == 1 and out.forms[0].any()


@pytest.mark.parametrize("document, options", [
    ("a\nb\n\n", ""), ("a\fb", ""), ("a\nשלום\n", ""), ("a\nb", "lpi=4 UpsideDown=True"),
    ("a\nb", CHEQUE)])
def test_nothing_is_fed_after_the_last_line_on_a_form(document, options):
    ejects = printed(document, f"InputSlot=Slip {options}", "th320").of("eject")
    assert ejects and all(eject.rows_after_print == 0 for eject in ejects)


@pytest.mark.parametrize("model", ["a776", "b780", "th320"])
@pytest.mark.parametrize("rotation, command", [
    ("Clockwise", b"\x1bV\x01"), ("Counterclockwise", b"\x1b\x12")])
def test_the_narrow_slip_prints_21_rotated_characters_to_a_line(model, rotation, command):
    out = printed("x" * 22 + "\n\ny", f"InputSlot=Slip TextRotation={rotation}", model)
    assert out.text == ["x" * 21, "x", "y"] and command in out.job and out.warnings == []
    assert [line.row for line in out.of("text")] == [0, 10, 30]
