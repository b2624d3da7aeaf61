"""The virtual printer's text and bar codes, from bytes written by hand."""
import numpy as np
import pytest

from rigs.paper import BLACK, COLOR, WHITE, Violation, render, scan

SLIP = b"\x1bc0\x04"


def cell(style, text=b"F", **options):
    """The dots of one line's cells."""
    result = render(style + text + b"\n", **options)
    line = result.of("text")[0]
    return result.dots[:line.height, line.x:line.x + line.width]


@pytest.fixture(scope="module")
def plain():
    dots = cell(b"")
    assert 0.1 < dots.mean() < 0.5
    return dots


@pytest.mark.parametrize("style, options, shape", [
    (b"", {}, (24, 13)),
    (b"", {"paper": "red"}, (27, 13)),
    (b"\x1b\x16\x01", {}, (24, 10)),
    (b"\x1d!\x72", {}, (72, 104)),
    (b"\x1d!\x77\x1b!\x10", {}, (48, 13)),
    (b"\x1b!\x30\x1d!\x02", {}, (72, 13)),
    (b"\x12", {}, (24, 26)),
    (b"\x1b \x05", {}, (24, 18)),
    (b"\x1d!\x11\x1bV\x01\x10\x00", {}, (24, 13)),
    (b"", {"model": "generic80"}, (24, 12)),
    (b"\x1bM1", {"model": "generic80"}, (17, 9)),
    (SLIP, {}, (7, 10)),
    (SLIP + b"\x1b!\x30", {}, (7, 20)),
    (SLIP + b"\x1b!\x30", {"model": "b780"}, (14, 20)),
    (SLIP, {"model": "b780"}, (7, 8)),
])
def test_characters_fill_the_cells_that_the_guide_gives(style, options, shape):
    assert cell(style, **options).shape == shape


@pytest.mark.parametrize("style, options, columns", [
    (b"", {}, 44), (b"\x1b!\x01", {}, 56), (b"", {"width": "82.5mm"}, 49), (SLIP, {}, 42),
    (SLIP, {"model": "b780"}, 51), (SLIP, {"model": "a760"}, 66), (b"", {"model": "generic58"}, 32),
    (b"\x1dL\x1a\x00\x1dW\x82\x00", {}, 10),
])
def test_a_full_line_wraps_at_the_last_column(style, options, columns):
    assert render(style + b"x" * columns + b"\n", **options).text == ["x" * columns]
    assert render(style + b"x" * columns + b"y\n", **options).text == ["x" * columns, "y"]


def test_size_repeats_dots_unless_smoothing_acts_on_it(plain):
    assert np.array_equal(cell(b"\x1d!\x21"), plain.repeat(2, axis=0).repeat(3, axis=1))
    assert np.array_equal(cell(b"\x1db\x01\x1d!\x20"), plain.repeat(3, axis=1))
    assert not np.array_equal(cell(b"\x1db\x01\x1d!\x33", b"S"), cell(b"\x1d!\x33", b"S"))


def test_mixed_sizes_stand_on_one_line(plain):
    dots = cell(b"", b"F\x1d!\x02F")
    assert np.array_equal(dots[48:, :13], plain) and not dots[:48, :13].any()


@pytest.mark.parametrize("style, turns", [
    (b"\x1bV\x01", -1), (b"\x1b\x12", 1), (b"\x1b{\x01", 2), (b"\x1b{\x01\x1bV\x01", 1),
    (b"\x1b{\x01\x1bV\x01\x1b\x12\x1bV\x00", 0),
])
def test_rotation_turns_the_character_after_its_size_is_applied(plain, style, turns):
    assert np.array_equal(cell(b"\x1d!\x10" + style), np.rot90(plain.repeat(2, axis=1), turns))


def test_upside_down_turns_the_whole_line():
    upright = render(b"\x16\x00Total 12\n").dots
    assert np.array_equal(render(b"\x16\x00\x1b{\x01Total 12\n").dots, np.rot90(upright, 2))


def test_white_on_black_covers_cells_and_spacing_but_no_gap_and_hides_underline(plain):
    dots = render(b"\x1b-\x02\x1dB\x01\x1b \x02F\x1b$\x64\x00F\n\x1dB\x00F\n").dots
    assert np.array_equal(dots[:24, :13], 1 - plain) and dots[:24, 13:15].all()
    assert not dots[:24, 15:100].any() and not dots[24:27].any()
    assert dots[49:51, :15].all()


@pytest.mark.parametrize("background, ink", [(COLOR, WHITE), (COLOR, BLACK), (BLACK, COLOR),
                                             (COLOR, COLOR)])
def test_reverse_colour_overrides_ink_and_white_on_black(background, ink):
    dots = cell(b"\x1br\x02\x1dB\x01\x1d\x85" + bytes([background, ink]))
    assert np.array_equal(dots, np.where(cell(b"", paper="red"), ink, background))


def test_bold_adds_ink_and_takes_none_away(plain):
    bold = cell(b"\x1bE\x01")
    assert (bold >= plain).all() and bold.sum() > plain.sum()


@pytest.mark.parametrize("job, model, x", [
    (b"\x1ba1", "a776", (576 - 13) // 2), (b"\x1ba\x02", "a776", 563), (b"\t", "a776", 104),
    (b"\x1bD\x03\x00\t", "a776", 39), (b"\x1b\x14\x05", "a776", 52),
    (SLIP + b"\x1ba\x02", "a776", 0), (SLIP + b"\x1ba\x02", "b780", 412),
])
def test_text_starts_where_it_is_put(job, model, x):
    assert render(job + b"F\n", model).of("text")[0].x == x


@pytest.mark.parametrize("select, model, encoding", [
    (b"", "a776", "cp437"), (b"\x1bt\x07", "a776", "cp866"), (b"\x1bR\x08", "th320", "cp1252"),
    (b"\x1bt\x0e", "a760", "cp1255"), (b"\x1b%\x02", "a776", "cp850"),
    (b"\x1bt\x10", "generic80", "cp1252"),
])
def test_code_pages_go_by_each_familys_numbers(select, model, encoding):
    letters = bytes(range(0xe0, 0xf8))
    assert render(select + letters + b"\n", model).text == [letters.decode(encoding)]


@pytest.mark.parametrize("job, words", [
    (b"a\x1b\x16\x01b\n", "both pitches"),
    (b"a\x1bV\x01b\n", "rotated and upright"),
    (b"a\x1bt\x01b\n", "two code pages"),
    (b"a\x1b!\x10b\n", "single and double height"),
    (b"a\x1b{\x01b\n", "start of a line"),
    (b"a\x1ba\x01b\n", "start of a line"),
    (b"\x1d!\x08", "no size"),
    (b"\x1bt\x10", "no code page 16"),
    (b"\x1bt\x08\x81\n", "no character 81"),
    (b"\x1b \x21", "bad operand"),
    (b"a\x1dk\x04A\x00\n", "start of a line"),
    (b"\x1dkI\x04{B12", "start code"),
    (b"\x1dk\x024006381333932\x00", "bad EAN-13 data"),
    (b"\x1dk\x05123\x00", "odd number"),
    (b"\x1dk\x04lower\x00", "character that this code lacks"),
    (b"\x1dk\x0112345678901\x00", "no short form"),
    (b"\x1dk\x04" + b"W" * 20 + b"\x00", "too wide"),
    (b"\x1dw\x07", "bad operand"),
    (b"\x1d(k\x03\x001C\x11", "bad operand"),
    (SLIP + b"\x1dkK\x01a", "no PDF417"),
])
def test_text_and_codes_that_the_guide_forbids_are_errors(job, words):
    with pytest.raises(Violation, match=words):
        render(job)


@pytest.mark.parametrize("code, read", [
    (b"\x1dk\x0003600029145\x00", "0036000291452"),
    (b"\x1dk\x0104210000526\x00", "0042100005264"),
    (b"\x1dkC\x0c400638133393", "4006381333931"),
    (b"\x1dk\x0396385074\x00", "96385074"),
    (b"\x1dk\x04AB-12\x00", "AB-12"),
    (b"\x1dk\x0512345678\x00", "12345678"),
    (b"\x1dk\x06A1234B\x00", "A1234B"),
    (b"\x1dkH\x04Ab12", "Ab12"),
    (b"\x1dkI\x06\x68\x28\x49\x63\x0c\x61", "Hi1297"),
    (b"\x1dkI\x04\x67\x21\x64\x42", "Ab"),
    (b"\x1dkJ\x04Ab12", "Ab12"),
    (b"\x1dkN\x051001A", "1001A"),
    (b"\x1d(k\x08\x001P0hello\x1d(k\x03\x001Q0", "hello"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_zbar_reads_each_bar_code(tmp_path, code, read):
    assert scan(tmp_path, render(code).dots) == [read]


def test_every_code_128_digit_pair_has_its_own_pattern(tmp_path):
    groups = [range(start, start + 20) for start in range(0, 100, 20)]
    job = b"".join(b"\x1dw\x02\x1dkI\x15\x69" + bytes(group) + b"\n" for group in groups)
    assert sorted(scan(tmp_path, render(job).dots)) == [
        "".join(f"{pair:02}" for pair in group) for group in groups]


def test_a_bar_code_has_its_module_height_and_caption():
    result = render(b"\x1dw\x02\x1dh\x9a\x1dH\x03\x1d!\x11\x1dk\x02400638133393\x00")
    assert result.of("barcode")[0].width == 95 * 2
    assert len(result.dots) == 24 + 203 + 24 and result.dots[24:227, 0].all()


@pytest.mark.parametrize("model", ["a760", "th320", "th420"])
def test_every_named_model_prints_bar_codes(tmp_path, model):
    assert scan(tmp_path, render(b"\x1dkJ\x04Ab12", model).dots) == ["Ab12"]


def test_only_the_a760_has_bars_of_one_dot_and_starts_at_two():
    ean = b"\x1dkC\x0c400638133393"
    assert [code.width for code in render(ean + b"\x1dw\x01" + ean, "a760").of("barcode")] == [
        190, 95]
    with pytest.raises(Violation, match="not 2 to 6"):
        render(b"\x1dw\x01", "th320")


def test_upc_and_ean_scan_with_every_first_digit_and_every_check_digit(tmp_path):
    eans = [b"%d23456789012" % digit for digit in range(1, 10)]
    upcs = [b"0421000052%d" % digit for digit in range(10)]
    upcs += [b"01230000045", b"01234000005", b"01234500007"]
    job = b"\x1dh\x20" + b"".join(b"\x1dkC\x0c" + number + b"\n" for number in eans)
    job += b"".join(b"\x1dkB\x0b" + number + b"\n" for number in upcs)
    read = {line[:-1].encode() for line in scan(tmp_path, render(job).dots)}
    assert read == set(eans) | {b"0" + number for number in upcs}


def test_a_tab_with_no_stop_left_feeds():
    assert render(b"\x1bD\x02\x00a\tb\tc\n").text == ["a b", "c"]


@pytest.mark.parametrize("spacing, columns", [(1, 50), (2, 46)])
def test_spaced_compressed_lines_end_where_56_columns_do(spacing, columns):
    assert len(render(b"\x1b\x16\x01\x1b %c" % spacing + b"x" * 56 + b"\n").text[0]) == columns


def test_a_defined_character_prints_while_its_set_is_chosen(plain):
    define = b"\x1b&\x03FF\x02\x80\x00\x00\x00\x00\x01"
    assert np.argwhere(cell(define + b"\x1b%\x01")).tolist() == [[0, 0], [23, 1]]
    for undo in (b"", b"\x1b%\x01\x1b?F", b"\x1b@\x1b%\x01"):
        assert np.array_equal(cell(define + undo), plain)


def test_a_defined_slip_character_drops_its_outer_columns_and_overlapping_dots():
    define = b"\x1b&\x00FF\x7f\x40\x41" + bytes(7) + b"\x01\x7f"
    assert np.argwhere(cell(define + SLIP + b"\x1b%\x01")).tolist() == [[0, 0], [6, 1], [6, 9]]
