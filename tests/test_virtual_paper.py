"""The virtual printer's images, feeds, cuts and forms, from bytes written by hand."""
import io
import resource
import struct

import numpy as np
import pytest
from PIL import Image

from rigs import paper
from rigs.build import escposctl
from rigs.paper import BLACK, COLOR, Violation, render

CUT = b"\x1dVB\x00"
SLIP = b"\x1bc0\x04"
EJECT = b"\x0c\x1bc0\x01"
RED = b"\x1br\x02"
BAND = b"\x1b*\x21\x01\x00\x80\x00\x01"  # one column, with its top and bottom dots


def row(start=b"\x80", size=72):
    return b"\x1d\x82" + start.ljust(size, b"\0")


def color_row(inked, black):
    return b"\x1d\x83" + inked.ljust(72, b"\0") + black.ljust(72, b"\0")


def marks(dots, ink=BLACK):
    """Each dot of that ink, as (row, column)."""
    return [tuple(place) for place in np.argwhere(dots == ink).tolist()]


def test_a_raster_row_has_its_first_bit_on_the_left_and_advances_one_row():
    dots = render(row(b"\x81\x40") + b"\x15\x05" + row(bytes(71) + b"\x01") + CUT).dots
    assert dots.shape == (7, 576)
    assert marks(dots) == [(0, 0), (0, 7), (0, 9), (6, 575)]


def test_wide_paper_takes_rows_of_80_bytes():
    assert marks(render(row(bytes(79) + b"\x01", 80), width="82.5mm").dots) == [(0, 639)]


def test_a_two_colour_row_gives_all_ink_first_and_then_black():
    dots = render(color_row(b"\xc0", b"\x40")).dots
    assert (marks(dots, COLOR), marks(dots)) == ([(0, 0)], [(0, 1)])


@pytest.mark.parametrize("select, loaded, ink", [
    (RED, "auto", COLOR), (RED, "blue", COLOR), (RED, "mono", BLACK), (b"\x1br\x01", "red", BLACK),
    (RED + b"\x1b@", "red", BLACK), (b"\x1d\x81\x05\x00" + RED, "mono", COLOR)])
def test_only_ink_two_on_two_colour_paper_is_coloured(select, loaded, ink):
    assert render(select + row(), paper=loaded).dots[0, 0] == ink


def test_a_repeated_row_has_an_offset_and_a_count():
    dots = render(b"\x1b.\x02\x01\x01\x01\x40").dots
    assert marks(dots) == [(y, 17) for y in range(257)]


@pytest.mark.parametrize("image, expected", [
    (BAND, [(0, 0), (23, 0)]),
    (b"\x1b*\x20\x01\x00\x00\x80\x00", [(8, 0), (8, 1)]),
    (b"\x1b*\x01\x01\x00\x40", [(3, 0), (4, 0), (5, 0)]),
    (b"\x1bY\x01\x00\x40", [(3, 0), (4, 0), (5, 0)]),
    (b"\x1b$\x2c\x01" + BAND + b"\x1b\\\x09\x00" + BAND,
     [(0, 300), (0, 310), (23, 300), (23, 310)]),
    (b"\x1ba\x02" + BAND, [(0, 575), (23, 575)]),
])
def test_column_bands_land_where_the_guide_says(image, expected):
    assert marks(render(image + b"\n").dots) == expected


@pytest.mark.parametrize("job, options, rows", [
    (BAND + b"\x1bJ\x00", {}, 24),
    (BAND + b"\x1bJ\x18", {"paper": "red"}, 27),
    (BAND + b"\x1bJ\x28", {}, 40),
    (b"\x1bJ\x05", {}, 5),
    (b"\n", {}, 27),
    (b"\n", {"paper": "red"}, 30),
    (b"\r\n", {}, 27),
    (b"\x16\x00" + BAND + b"\n", {}, 24),
    (b"\x1b3\x64\n", {}, 50),
    (b"\x1b3\x00\n", {}, 24),
    (b"\x1bc1\x04\x1b3\x64\n", {}, 27),
    (b"\x1bd\x00", {}, 27),
    (b"\x1bd\x03\x14\x02", {}, 135),
    (b"\x1dVB\x07", {}, 7),
    (b"\x1b3\x50\n\r", {"model": "generic80"}, 40),
    (b"\x1dP\x00\x1d\x1bJ\x02", {"model": "generic80"}, 14),
])
def test_feeds_advance_as_the_guide_says(job, options, rows):
    assert len(render(job, **options).dots) == rows


def test_gs_v_0_is_for_generic_models_unless_allowed():
    job = b"\x1dv0\x00\x02\x00\x02\x00\x80\x00\x00\x01"
    assert marks(render(job, "generic58").dots) == [(0, 0), (1, 15)]
    assert marks(render(job, "th320", gsv0=True).dots) == [(0, 0), (1, 15)]
    with pytest.raises(Violation, match=r"offset 0: 1D 76 30 \(raster image\): unknown .* TH320"):
        render(job, "th320")


def test_cuts_part_the_receipts_and_the_feed_to_the_knife_is_in_neither():
    result = render(row() + b"\x15\x98\x1a" + row() * 2 + CUT + row() * 3)
    assert [(len(p.dots), p.cut) for p in result.pieces] == [(1, True), (2, True), (3, False)]


def test_drawers_beeps_and_stored_settings_are_listed():
    result = render(b"\x1bp1\x19\x32\x1b\x07\x1d\x81\x00\x00")
    assert result.kinds == ["drawer", "beep", "nonvolatile"] and not result.pieces
    pulse = result.events[0]
    assert (pulse.number, pulse.on_ms, pulse.off_ms) == (2, 50, 100)


def test_modes_left_on_are_named():
    assert render(RED + b"\x16\x00" + SLIP).modes == ["slip", "line spacing", "color"]
    assert render(RED + b"\x16\x00" + SLIP + b"\x1b@").modes == []


def test_a_form_feeds_in_144ths_and_may_be_struck_twice():
    first, second = b"\x1b*\x01\x01\x00\x81", b"\x1b*\x01\x02\x00\x00\x80"
    result = render(SLIP + first + b"\x1bJ\x00" + second + b"\x1bJ\x10\x15\x02" + first + EJECT)
    assert result.kinds == ["eject"] and result.dots.shape == (18, 420)
    assert marks(result.dots) == [(0, 0), (0, 1), (7, 0), (10, 0), (17, 0)]


def test_each_eject_gives_a_form_of_its_station():
    result = render(SLIP + b"\x0cA\n\x0c\x1bc0\x08B\n" + EJECT, "b780")
    assert [(p.station, p.text) for p in result.pieces] == [
        ("slip", []), ("slip", ["A"]), ("validation", ["B"])]


@pytest.mark.parametrize("model, job, offset, words", [
    ("th320", b"\x1b.\x00\x00\x01\x00", 0, "unknown command"),
    ("generic80", b"\x15\x30", 0, "unknown command"),
    ("a776", row() + row()[:-1], 74, "unfinished"),
    ("a776", b"\x1b", 0, "unfinished"),
    ("a776", BAND, 8, "never printed"),
    ("a776", BAND + row() + b"\n", 8, "start of a line"),
    ("a776", BAND + b"\x15\x01\n", 8, "start of a line"),
    ("a776", BAND + SLIP, 8, "start of a line"),
    ("a776", b"\x1br\x03", 0, "bad operand"),
    ("generic80", RED, 0, "bad operand"),
    ("a776", b"\x16\x0d", 0, "bad operand"),
    ("a776", b"\x1bp\x02\x01\x01", 0, "bad operand"),
    ("a776", b"\x1dV\x02", 0, "bad operand"),
    ("a776", b"\x1b*\x02\x00\x00", 0, "bad operand"),
    ("a776", b"\x1b.\x48\x01\x01\x00\xff", 0, "bad operand"),
    ("a776", b"\x1d\xa0\x14\x00", 0, "bad operand"),
    ("a760", b"\x1bc0\x08", 0, "no station 8"),
    ("generic80", SLIP, 0, "no station 4"),
    ("a776", color_row(b"\x80", b"\x40"), 0, "undefined pair"),
    ("a776", row() + b"\x15\x97\x1dV\x01", 76, "cut through print.* 1 more"),
    ("a776", b"\x1b$\x40\x02" + BAND, 4, "too many columns"),
    ("generic58", b"\x1dv0\x00\x31\x00\x01\x00" + bytes(49), 0, "too many columns"),
    ("a776", b"\x1b.\x1d\x03\x01\x00abc", 2, "real-time sequence 1D 03 inside its operands"),
    ("generic80", b"\x1dv0\x00\x01\x00\x02\x00\x10\x14", 8, "real-time sequence 10 14"),
    ("generic80", b"\x1dv0\x00\x01\x00\x02\x00\x1b\x3d", 8, "real-time sequence 1B 3D"),
    ("a776", SLIP + b"\x1b*\x01\x02\x00\x10\x10\n", 4, "neighbouring dots 0 and 1 in row 3"),
    ("a776", SLIP + b"\x1bY\x01\x00\x01" * 2 + b"\n", 9, "neighbouring dots"),
    ("a776", SLIP + b"\x1bY\xa5\x01" + bytes(421) + b"\n", 4, "421, where 420 fit"),
    ("a760", SLIP + b"\x1bY\x95\x02" + bytes(661) + b"\n", 4, "661, where 660 fit"),
    ("a776", SLIP + BAND, 4, "no image mode 33"),
    ("a776", SLIP + RED, 4, "no second colour"),
    *[("a776", SLIP + command, 4, "slip station cannot")
      for command in (CUT, b"\x1a", row(), b"\x1d/\x00", b"\x1d!\x11", b"\x1dB\x01")],
    ("a776", b"\x1bK\x01", 0, "receipt station cannot"),
    ("a776", SLIP + b"\x1bK\x01", 4, "past its first line"),
    *[("a776", row(b"\x00" + bytes.fromhex(pair)), 3, f"real-time sequence {pair}")
      for pair in ("10 04", "10 05", "1D 03", "1D 04", "1D 05")],
], ids=lambda value: value[:12].hex() if isinstance(value, bytes) else None)
def test_what_the_guide_does_not_allow_is_an_error_with_its_offset(model, job, offset, words):
    with pytest.raises(Violation, match=f"^escposctl: offset {offset}: .*{words}"):
        render(job, model)


def test_real_time_bytes_are_only_dots_while_recognition_is_off():
    assert render(b"\x1f\x7a\x00" + row(b"\x10\x04") + b"\x1f\x7a\x01").dots.sum() == 2


def bmp_of(dots):
    file = io.BytesIO()
    Image.fromarray(~dots).save(file, "BMP")
    return file.getvalue()


LOGO = np.zeros((8, 16), bool)
LOGO[1, 2] = LOGO[6, 15] = True


@pytest.mark.parametrize("store", [
    b"\x1d*\x02\x01" + np.packbits(LOGO.T).tobytes(),
    b"\x1d\x84\x01\x02\x01" + np.packbits(LOGO).tobytes(),
    b"\x1b" + bmp_of(LOGO),
], ids=["columns", "rows", "bmp"])
def test_a_stored_logo_prints_from_its_slot(store):
    result = render(b"\x1d#\x07" + store + b"\x1d/\x00\x1ba\x02\x1d/\x01")
    assert result.kinds == ["nonvolatile", "logo", "logo"]
    assert marks(result.dots) == [(1, 2), (6, 15), (9, 548), (9, 549), (14, 574), (14, 575)]


def test_a_logo_can_have_two_colours_and_exchange_them():
    dots = render(b"\x1d\x84\x02\x01\x01\xc0\x40" + bytes(14) + b"\x1d/\x00\x1d\x89\x00\x01").dots
    assert dots[[0, 8], :2].tolist() == [[COLOR, BLACK], [BLACK, COLOR]]


def test_a_logo_that_the_job_did_not_bring_is_a_placeholder():
    result = render(b"\x1d#\x03\x1d/\x00")
    assert (result.events[0].number, result.events[0].known) == (3, False) and result.dots.any()


def test_commands_are_listed_with_their_parts(tmp_path):
    job = b"\x1b@Hi\x1b*\x01\x01\x00\xff\n"
    assert [(c.offset, c.code, c.operands, c.data) for c in paper.commands(job)] == [
        (0, "1B 40", b"", b""), (2, "", b"", b"Hi"), (4, "1B 2A", b"\x01\x01\x00", b"\xff"),
        (10, "0A", b"", b"")]
    lines = escposctl("dump", "-", input=job[:4].decode() + "\n").stdout.splitlines()
    assert [line.split() for line in lines] == [
        ["0", "1B", "40", "reset"], ["2", "text", '"Hi"'], ["4", "0A", "line", "feed"]]


def picture(tmp_path, job, *flags):
    (tmp_path / "job").write_bytes(job)
    escposctl("render", "-m", "a776", *flags, tmp_path / "job", tmp_path / "out.png")
    return np.array(Image.open(tmp_path / "out.png").convert("RGB")).astype(int)


def box(mask):
    """Top, left, height and width."""
    rows, columns = np.nonzero(mask)
    return rows.min(), columns.min(), np.ptp(rows) + 1, np.ptp(columns) + 1


def test_the_picture_shows_the_margins_and_the_papers_colour(tmp_path):
    pixels = picture(tmp_path, RED + row(b"\xff" * 72) + b"\x1dVB\x09", "-p", "blue")
    top, left, height, width = box(pixels.sum(axis=2) == 765)
    assert (height, width) == (152 + 10, 640)
    assert box(pixels[..., 2] > pixels[..., 0] + 100) == (top + 152, left + 32, 1, 576)


def test_the_print_zone_lies_at_the_right_of_a_form_of_the_given_size(tmp_path):
    pixels = picture(tmp_path, SLIP + EJECT, "--form", "152.4x76.2")
    top, left, height, width = box(pixels.min(axis=2) > 200)
    assert (height, width) == (3 * 203, 6 * 203)
    zone = np.array(box(pixels.sum(axis=2) == 765)) - (top, left, 0, 0)
    assert zone / 203 == pytest.approx([0, 6 - 0.1 - 3, 3 - 0.59, 3], abs=0.01)


@pytest.mark.parametrize("args, status, words", [
    (["render", "job"], 2, "picture to write"),
    (["render", "-w", "58mm", "-m", "a776", "job", "out"], 2, "80mm or 82.5mm"),
    (["render", "-p", "blue", "job", "out"], 2, "takes mono or red paper"),
    (["render", "--form", "nanx1", "job", "out"], 2, "152x70"),
    (["dump", "--colour"], 2, "no option --colour"),
    (["dump", "absent"], 1, "cannot read absent"),
    (["render", "job", "absent/out.png"], 1, "cannot write absent/out.png"),
])
def test_bad_arguments_are_named(tmp_path, args, status, words):
    (tmp_path / "job").write_bytes(b"\n")
    result = escposctl(*args, check=False, cwd=tmp_path)
    assert result.returncode == status and words in result.stderr


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (400 << 20, 400 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.plain
def test_thirty_metres_are_drawn(tmp_path):
    (tmp_path / "job").write_bytes(row() * 240000 + CUT)
    escposctl("render", "-m", "a776", "job", "out.png", cwd=tmp_path, preexec_fn=capped)
    assert struct.unpack(">I", (tmp_path / "out.png").read_bytes()[20:24])[0] > 240000


@pytest.mark.plain
@pytest.mark.parametrize("start, size, out, words", [
    (b"\x1b.\x00\x01\xff\xff\x80" * 9999, 0, "--dots=dots", "limit of 800000 rows"),
    (CUT * 99999, 0, "out.png", "limit of 800000 rows"),
    (b"", (128 << 20) + 1, "out.png", "limit of 128 MiB"),
], ids=["one piece", "many pieces", "bytes"])
def test_a_job_past_a_limit_is_refused_in_bounded_time_and_memory(tmp_path, start, size, out,
                                                                  words):
    with open(tmp_path / "job", "wb") as job:
        job.write(start)
        job.truncate(size or len(start))
    result = escposctl("render", "-m", "a776", "job", out, check=False, cwd=tmp_path,
                       preexec_fn=capped)
    assert result.returncode == 1 and words in result.stderr
