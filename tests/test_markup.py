"""ReceiptLine: layout judged by the receiptline package, and the properties added to it."""
import base64
import functools
import io
import json
import random
import subprocess
import textwrap

import numpy as np
import pytest
from PIL import Image

from rigs import build, paper, text
from rigs.paper import BLACK, COLOR
from rigs.text import content, cropped, ink_box, run_capped

printed = functools.partial(text.printed, markup=True)

# The package's text output, with a letter for each mark in force below each character, so that
# styles are compared too. It has no way to show pictures, codes or cuts.
JUDGE = r"""
const receiptline = require(process.argv[1]);
const base = receiptline.commands.text;
const mark = bit => function () { this.marks |= bit; return ''; };
const marks = Object.assign({}, base, {
    marks: 0, ul: mark(1), em: mark(2), iv: mark(4),
    wh(n) { this.marks |= [1, 1, 2, 2, 3, 4, 5, 6][n] - 1 << 3; return base.wh.call(this, n); },
    normal() { this.marks = 0; return base.normal.call(this); },
    text(s, encoding) {
        return base.text.call(this, s.replace(/[^ |+-]/g, String.fromCharCode(48 + this.marks)),
                              encoding);
    },
});
const {documents, cpl} = JSON.parse(require('fs').readFileSync(0, 'utf8'));
console.log(JSON.stringify(documents.map(document => ['text', marks].map(
    command => receiptline.transform(document, {cpl, command, encoding: 'multilingual'})))));
"""
AS_ASCII = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")


def tidy(grid):
    return "\n".join(line.rstrip() for line in grid.split("\n")).strip("\n")


def judged(documents, columns):
    command = [build.tool("node"), "-e", JUDGE, build.npm_package("receiptline")]
    request = json.dumps({"documents": documents, "cpl": columns})
    grids = json.loads(subprocess.check_output(command, input=request, text=True))
    return [tuple(map(tidy, pair)) for pair in grids]


def our_grids(document, model, options):
    """The characters and marks in the filter's commands, laid out as the judge's are."""
    job = text.run(document, f"{options} MaxGap=Keep", model, markup=True).stdout
    modes = {"1B 2D": 0, "1B 45": 0, "1D 42": 0, "1D 21": 0}
    characters = marks = ""
    for command in paper.commands(job, model):
        if command.code in modes:
            modes[command.code] = command.operands[0]
        underline, bold, reverse, size = modes.values()
        mark = chr(48 + underline + 2 * bold + 4 * reverse + 8 * (size & 15))
        if command.code == "":
            for character in command.raw.decode("cp437").translate(AS_ASCII):
                characters += character + " " * (size >> 4)
                marks += (character if character in " |+-" else mark) + " " * (size >> 4)
        elif command.code == "0A" or (command.code == "1B 4A" and characters[-1:] not in "\n"):
            characters, marks = characters + "\n", marks + "\n"
    return tidy(characters), tidy(marks)


def without_blank_lines(grids):
    return [[line for line in grid.split("\n") if line] for grid in grids]


@pytest.mark.plain
@pytest.mark.parametrize("model, columns", [("a776", 44), ("generic58", 32)])
def test_the_packages_examples_fall_in_the_same_rows_and_columns(model, columns):
    paths = sorted((build.npm_package("receiptline") / "example/data/en").glob("*.receipt"))
    documents = [path.read_text() for path in paths]
    assert len(documents) >= 20
    for path, document, expected in zip(paths, documents, judged(documents, columns)):
        assert our_grids(document, model, "") == expected, path.name


def random_document(generator):
    def some(choices, most, glue=""):
        return glue.join(generator.choices(choices, k=generator.randint(1, most)))

    pieces = ["tea", "12.50", "a longer name", " ", " ", "~", "|", "|", " | ", "^", "^^", "^^^^",
              "_", '"', "`", r"\n", r"\|", r"\{", r"\\", r"\x41", r"\x1b", r"\q", r"\^", "\t"]
    makers = [
        lambda: "{w:%s}" % some(["*", "*", "0", "1", "4", "9", "30", "99"], 5, ","),
        lambda: "{width: auto}",
        lambda: "{border: %s}" % some(["line", "line", "space", "none", "2"], 1),
        lambda: "{a:%s; t:%s}" % (some(["left", "center", "right"], 1),
                                  some(["wrap", "wrap", "nowrap"], 1)),
        lambda: some(["---", "---", "="], 1),
    ] + [lambda: some(pieces, 12)] * 6
    lines = [generator.choice(makers)() for _ in range(40)]
    return "\n".join(line for line in lines if line != "{w:0}" and set(line) - set("{w:0,}"))


@pytest.mark.plain
def test_random_documents_fall_in_the_same_rows_and_columns():
    """Blank lines are left out, since ours are trimmed at cuts and may be sent as feeds."""
    generator = random.Random(5)
    documents = [random_document(generator) for _ in range(25)]
    for document, expected in zip(documents, judged(documents, 56)):
        ours = our_grids(document, "th320", "TextPitch=Compressed")
        assert without_blank_lines(ours) == without_blank_lines(expected), document


def test_other_tools_ignore_the_added_properties():
    added = ("{color: red; background: black; size: 2 3; smoothing: on; pitch: compressed; "
             "rotation: clockwise; upsidedown: on; text: words}\n")
    with_them, without = judged([added + "a | b", "a | b"], 44)
    assert with_them == without


@pytest.mark.parametrize("properties, on", [
    ("color: red", "1b7202"), ("colour: Blue", "1b7202"), ("size: 8", "1d2177"),
    ("size: 3x5", "1d2124"), ("size: 1, 7", "1d2106"), ("smoothing: on", "1d6201"),
    ("color: white; background: red", "1d850200"), ("rotation: clockwise", "1b5601"),
    ("rotation: counterclockwise", "1b12"), ("upsidedown: on", "1b7b01"),
    ("pitch: compressed", "1b1601")])
def test_each_added_property_sends_the_guides_command(properties, on):
    out = printed(f"{{{properties}}}\n|x")
    assert content(out.job).startswith(bytes.fromhex(on) + b"x") and out.warnings == []


@pytest.mark.parametrize("width", [8, 9, 12, 17])
def test_a_column_can_wrap_at_words(width):
    name = 'Toasted "rye bread" with  _smoked_ salmon and a soft egg'
    out = printed(f"{{text: words; width: {width}; align: left}}\n|{name}")
    lines = textwrap.wrap(name.replace('"', "").replace("_", ""), width)
    assert [line.rstrip() for line in out.text] == lines


def test_a_tilde_joins_words_and_a_long_word_is_broken():
    out = printed("{text: words; width: 6; align: left}\n|a 0.5~l lemonade")
    assert out.text == ["a", "0.5 l", "lemona", "de"]


def test_a_box_is_drawn_with_corners_and_unbroken_sides():
    out = printed("{border: line; width: 3 2; align: left}\n^^a|b\n-\nc|d")
    assert out.text == ["┌───┬──┐", "│  a│b │", "├───┼──┤", "│  c│d │", "└───┴──┘"]
    assert cropped(out.dots)[:, 0].all()


def test_colours_go_by_column_and_a_background_fills_its_column():
    dots = printed("{w: 10 10; a: left; color: red white; background: none black}\na|b").dots
    assert set(dots[:, :143].flat) == {0, COLOR}
    assert ink_box(dots == BLACK) == (143, 0, 273, 27)


def test_an_upside_down_passage_reads_in_order_from_the_other_side():
    document = "|1\n{upsidedown: on}\n|2\n|3\n{upsidedown: off}\n|4\n=\n|5"
    upright, turned = printed(document), printed(document, "UpsideDown=True")
    assert [piece.text for piece in upright.pieces] == [["1", "3", "2", "4"], ["5"]]
    assert [piece.text for piece in turned.pieces] == [["4", "2", "3", "1"], ["5"]]
    assert np.array_equal(cropped(turned.receipts[0])[::-1, ::-1], cropped(upright.receipts[0]))


def test_cuts_never_make_an_empty_receipt():
    assert printed("=\na\n=\n\n=\nb\n=\n").kinds == ["text", "cut"] * 2


def test_control_characters_do_not_part_a_run_of_carets():
    assert content(printed("|^\t^\\x1b^x").job).startswith(b"\x1d!\x11x")


def test_the_slip_has_one_height_on_a_line():
    assert b"\x1b!\x10a " in printed("a | ^^b", "InputSlot=Slip", "a760").job


def test_the_example_prints_on_every_station():
    for model, options in [("generic58", ""), ("th320", "UpsideDown=True ImageCommand=Compact"),
                           ("a760", "InputSlot=Slip"), ("a776", "ImageCommand=Column")]:
        assert "TOTAL" in "".join(printed(text.EXAMPLE.read_bytes(), options, model).text)


@pytest.mark.parametrize("line, warning", [
    (r"{command: \x1bp\x00\x19\xfa}", "{command:} is ignored"), ("{x:}", "{command:} is ignored"),
    ("{colr: red; a: center}", "Unknown property {colr:}"),
    ("{size: 9}", "Unknown value {size: 9}"),
    ("{option: pdf417}", "Unknown value {option: pdf417}"),
    ("{bold; a: center}", "{bold} is not of the form"),
    ("{width: *, 9}", "An empty width hides its column")])
def test_what_is_not_obeyed_gets_a_warning_with_its_line(line, warning):
    out = printed(f"a\n{line}\n{line}\nb")
    assert len(out.warnings) == 1 and f"Line 2: {warning}" in out.warnings[0]
    assert out.kinds == ["text", "text", "cut"]


def test_escapes_cannot_make_control_bytes():
    assert content(printed(r"|a\x19\x1b\x0a\x7f\x9bb").job) == b"ab\n"


def test_a_generic_printer_warns_of_colour_and_prints_black():
    out = printed("{color: red; rotation: counterclockwise}\n|x", model="generic80")
    assert content(out.job) == b"x\n" and len(out.warnings) == 2


def test_warnings_stop_at_twenty():
    assert len(printed("".join(f"{{k{i}: 1}}\n" for i in range(50)) + "x").warnings) == 20


@pytest.mark.parametrize("line", [
    "a {b", "2 Burger {no onion} | 9.00", "{no onion}", ":-}", "{width: 3", "{a:left}{t:wrap}"])
def test_a_stray_brace_is_printed_with_a_warning_that_gives_its_line(line):
    out = printed(f"one\r\ntwo\r\n{line}\r\nlast")
    assert out.text[2].split() == line.replace("|", "").split() and out.text[3].strip() == "last"
    assert len(out.warnings) == 1 and "Line 3: Braces" in out.warnings[0]


def test_a_note_that_looks_like_a_property_is_printed():
    out = printed("Curry\n{Allergy: nuts; also: egg}")
    assert out.text[1].strip() == "{Allergy: nuts; also: egg}"
    assert "Line 2: Unknown property {Allergy:}" in out.warnings[0]


def image_line(image):
    file = io.BytesIO()
    image.save(file, "PNG")
    return "{image: %s}" % base64.b64encode(file.getvalue()).decode().rstrip("=")


@pytest.mark.parametrize("line, options, left", [
    ("%s", "", 238), ("|%s", "", 0), ("%s|", "", 476), ("{w:20;a:left}\n%s", "", 80),
    ("|%s", "UpsideDown=True", 476)])
def test_an_image_prints_dot_for_dot_where_it_is_aligned(line, options, left):
    ink = np.random.default_rng(2).random((150, 25)).repeat(2, axis=0).repeat(4, axis=1) < 0.5
    dots = printed(line % image_line(Image.fromarray(~ink)), options).dots
    assert ink_box(dots) == (left, 0, left + 100, 300)
    assert np.array_equal(cropped(dots), ink[::-1, ::-1] if options else ink)


def test_a_wide_image_is_shrunk_and_one_on_a_form_keeps_its_size():
    assert cropped(printed(image_line(Image.new("1", (1152, 40)))).dots).shape == (20, 576)
    form = printed(image_line(Image.new("1", (203, 203))), "InputSlot=Slip").dots
    assert cropped(form).shape in [(72, 139), (72, 140)]


def test_a_damaged_image_gets_a_warning_and_the_rest_prints():
    line = image_line(Image.effect_noise((64, 64), 50))
    for damaged in line[:400] + "}", line[:400], "{image:}":
        out = printed(f"|x\n{damaged}\n|y")
        assert out.text == ["x", "y"]
        assert len(out.warnings) == 1 and "Line 2" in out.warnings[0] and "image" in out.warnings[0]


def test_images_past_the_pixel_limit_are_refused():
    result = run_capped((image_line(Image.new("1", (50000, 170))) + "\n").encode() * 4, True)
    assert "Line 4: The images pass the limit of 32 megapixels" in result.stderr
    assert result.stdout == b""


def test_many_huge_widths_take_bounded_time():
    document = "{border: none; width: %s}\n" % ",".join(["9" * 30] * 500) + "\n" * 10000 + "|x"
    assert content(run_capped(document.encode(), True).stdout) == b"x\n"


@pytest.mark.parametrize("document, message", [
    ("{width: 1}\n" + "~" * (4 * 2**20 - 20), "limit of 100000 lines"),
    ("{size: 8}\n" + "x" * (4 * 2**20 - 20), "limit of 30 m"),
    ("{option: qrcode 8}\n" + "{code: x}\n" * 99999, "limit of 30 m"),
], ids=["wrapped blanks", "large text", "codes"])
def test_markup_past_a_limit_is_refused_before_any_paper_moves(document, message):
    result = run_capped(document.encode(), True)
    assert (result.returncode, result.stdout) == (1, b"") and message in result.stderr
