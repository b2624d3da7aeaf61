"""TIFF, GIF, BMP and PNM files of every kind, against the pixels that went into them."""
import io
import struct

import numpy as np
import pytest
from PIL import Image

from rigs import build, paper, pictures
from rigs.documents import encoded, pixels, printed
from rigs.receipts import ink_box, inked, texture

RANDOM = np.random.default_rng(2).integers(0, 256, (21, 38, 4), np.uint8)
RGB, GREY, ALPHA = RANDOM[..., :3], RANDOM[..., 0], RANDOM[..., 3:]
ON_WHITE = 255 - (255 - RGB.astype(float)) * ALPHA / 255
PALETTE = RGB.reshape(-1, 3)
SIZE = (38, 21)
PAGES = [texture(30, 90), texture(50, 64)[::-1], texture(20, 120)[:, ::-1]]
GREY_TAGS = {256: 38, 257: 21}


def assert_reads_as(data, expected, within=0):
    ours, expected = np.atleast_3d(pixels(data, "ColorModel=RGB"), expected)
    assert ours.shape[:2] == expected.shape[:2] and np.abs(ours - expected).max() <= within


def pages_as(kind):
    if kind == "pnm":
        return b"".join(map(pictures.pnm, (4, 1, 4), PAGES))
    first, *others = (Image.fromarray(~dots) for dots in PAGES)
    return encoded(first, "tiff", save_all=True, append_images=others, compression="group4")


@pytest.mark.parametrize("kind, mode, keywords", [
    *(("tiff", "1", {"compression": name}) for name in ("raw", "group3", "group4", "packbits")),
    *(("tiff", mode, {"compression": "tiff_lzw"}) for mode in "L LA P RGB RGBA CMYK".split()),
    ("tiff", "RGB", {"compression": "jpeg"}), ("tiff", "YCbCr", {"compression": "jpeg"}),
    ("gif", "1", {}), ("gif", "L", {"interlace": False}), ("gif", "P", {"interlace": True}),
    ("gif", "P", {"transparency": 3}), *(("bmp", mode, {}) for mode in "1 L P RGB".split())])
def test_what_pillow_writes_is_read_as_pillow_reads_it(kind, mode, keywords):
    picture = Image.fromarray(RANDOM if "A" in mode else RGB)
    data = encoded(picture.quantize(16) if mode == "P" else picture.convert(mode), kind, **keywords)
    theirs = Image.open(io.BytesIO(data)).convert("RGBA")
    assert_reads_as(data, Image.alpha_composite(Image.new("RGBA", SIZE, "white"), theirs)
                    .convert("RGB"), 2)


TILES = np.pad(GREY, ((0, 11), (0, 10))).reshape(2, 16, 3, 16).swapaxes(1, 2).reshape(6, -1)
TIFFS = {
    "zero is white": ({262: 0}, [255 - GREY], GREY),
    "16 bits": ({258: 16}, [(GREY.astype(int) * 257).astype(">u2")], GREY),
    "tiles": ({322: 16, 323: 16}, TILES, GREY),
    "planes": ({262: 2, 277: 3, 284: 2}, list(np.moveaxis(RGB, 2, 0)), RGB),
    "upside down": ({274: 3}, [GREY], GREY[::-1, ::-1]),
    "on its side": ({274: 6}, [GREY], np.rot90(GREY, -1)),
}


@pytest.mark.parametrize("name", TIFFS)
def test_each_layout_of_tiff(name):
    tags, pieces, expected = TIFFS[name]
    assert_reads_as(pictures.tiff(({**GREY_TAGS, **tags}, pieces)), expected)


def test_a_tiffs_thumbnail_is_no_page():
    thumbnail = ({254: 1, 256: 4, 257: 2}, [GREY[:2, :4]])
    assert_reads_as(pictures.tiff(thumbnail, (GREY_TAGS, [GREY])), GREY)


def test_a_fax_keeps_its_shape():
    fax = encoded(Image.new("1", (1728, 300)), "tiff", compression="group3", dpi=(204, 98))
    assert ink_box(printed(fax).dots)[2:] == (576, round(100 * 204 / 98))


@pytest.mark.parametrize("kind", ["tiff", "pnm"])
@pytest.mark.parametrize("options, order", [("", [0, 1, 2]), ("page-ranges=2-", [1, 2]),
                                            ("page-set=odd outputorder=reverse", [2, 0])])
def test_every_page_that_is_asked_for_prints_dot_for_dot(kind, options, order):
    receipts = printed(pages_as(kind), "CutMedia=EndOfPage " + options).receipts
    assert [inked(dots).tolist() for dots in receipts] == [PAGES[i].tolist() for i in order]


def test_a_gif_frame_lies_in_its_place_and_later_frames_are_left_out():
    data = bytearray(encoded(GREY, "gif", save_all=True, append_images=[Image.new("L", SIZE)]))
    frame = data.index(b"," + struct.pack("<4H", 0, 0, *SIZE))
    data[6:10], data[frame + 1:frame + 5] = struct.pack("<HH", 50, 30), struct.pack("<HH", 5, 3)
    assert_reads_as(bytes(data), np.pad(GREY, ((3, 6), (5, 7)), constant_values=255))


@pytest.mark.parametrize("bits, compression, info_size", [(1, 0, 12), (2, 0, 40), (4, 0, 64),
                                                          (8, 0, 124), (8, 1, 40), (4, 2, 40)])
def test_each_kind_of_bmp_with_a_palette(bits, compression, info_size):
    indexes = GREY[:, 1:] >> 8 - bits
    data = pictures.bmp_runs(indexes, bits) if compression else pictures.packed(indexes[::-1], bits)
    assert_reads_as(pictures.bmp((37, 21), bits, data, PALETTE[:1 << bits], compression,
                                 info_size=info_size), PALETTE[indexes])


def test_pixels_that_a_bmps_runs_skip_are_white():
    data = pictures.bmp((4, 2), 8, bytes([1, 0, 0, 2, 2, 1, 1, 0, 0, 1]), np.zeros((1, 3), int), 1)
    assert_reads_as(data, [[255, 255, 255, 0], [0, 255, 255, 255]])


@pytest.mark.parametrize("widths, declared, alpha, expected", [
    ((5, 5, 5), False, 0, RGB), ((5, 6, 5), True, 0, RGB), ((8, 8, 8), False, ALPHA, RGB),
    ((8, 8, 8), True, ALPHA, ON_WHITE), ((8, 8, 8), True, 0, RGB)],
    ids=["555", "565", "spare byte", "alpha", "alpha left zero"])
def test_each_kind_of_bmp_with_fields(widths, declared, alpha, expected):
    shifts, wide = (widths[1] + widths[2], widths[2], 0), sum(widths) > 16
    values = ((RGB >> 8 - np.array(widths)) << shifts).sum(axis=2, keepdims=True)
    rows = (values + np.int64(1 << 24) * np.array(alpha, np.int64)).astype("<u4" if wide else "<u2")
    masks = [(1 << width) - 1 << shift for width, shift in zip(widths, shifts)]
    masks += [0xff000000] * wide
    data = pictures.bmp((38, -21), 32 if wide else 16, rows, compression=3 * declared,
                        masks=masks * declared, info_size=108 if wide else 40)
    assert_reads_as(data, expected, 1 if wide else 7)


@pytest.mark.parametrize("kind, maximum", [(1, 1), (2, 15), (3, 255), (4, 1), (5, 255), (5, 65535),
                                           (6, 100)])
def test_each_kind_of_pnm(kind, maximum):
    samples = np.rint((RGB if kind % 3 == 0 else GREY) / 255 * maximum).astype(int)
    light = 1 - samples if kind % 3 == 1 else samples / maximum
    assert_reads_as(pictures.pnm(kind, samples, maximum), 255 * light, 0.5)


def test_red_in_a_gif_prints_in_the_second_colour():
    red = encoded(Image.new("RGB", (40, 40), "red"), "gif")
    assert (inked(printed(red, "ColorModel=RGB").dots) == paper.COLOR).all()


TWO_PAGES = pictures.tiff((GREY_TAGS, [GREY]), (GREY_TAGS, [GREY]))
GIF = encoded(GREY, "gif")
BAD = {
    "tiff without its last rows": (TWO_PAGES[:-100], "cut off"),
    "tiff without its second page": (TWO_PAGES[:len(TWO_PAGES) // 2 + 10], "cut off"),
    "tiff of floats": (encoded(Image.new("F", SIZE), "tiff"), "this kind of TIFF"),
    "fax short of rows": (pictures.tiff(({256: 999, 257: 9999, 258: 1, 259: 4}, [GREY])),
                          "damaged"),
    "tiff too large": (pictures.tiff(({256: 20000, 257: 20000}, [GREY])), "250 million"),
    "too many pages": (b"P1 1 1 1\n" * 1001, "limit of 1000"),
    "gif half": (GIF[:-300], "cut off"),
    "gif too large": (GIF[:6] + b"\xff" * 4 + GIF[10:], "250 million"),
    "bmp half": (encoded(RGB, "bmp")[:-500], "cut off"),
    "bmp runs cut off": (pictures.bmp(SIZE, 8, b"\5\0", PALETTE[:2], 1), "cut off"),
    "bmp holding a png": (pictures.bmp(SIZE, 0, encoded(GREY), compression=5), "compression 5"),
    "bmp of no width": (pictures.bmp((0, 5), 24, b""), "no pixels"),
    "bmp too large to hold": (pictures.bmp((15000, 15000), 8, b"\0\1", PALETTE[:2], 1), "192 MiB"),
    "pnm half": (pictures.pnm(6, RGB)[:-500], "cut off"),
    "pnm sample too large": (b"P2 2 1 9 3 10\n", "within its range"),
    "pnm too wide": (b"P4 250001 1\n", "250000 a side"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_file_is_refused_before_any_page_prints(name):
    data, cause = BAD[name]
    result = build.run_filter("imagetoroll", data, check=False)
    assert (result.returncode, result.stdout) == (1, b"")
    assert result.stderr.count("ERROR: ") == 1 and cause in result.stderr


@pytest.mark.parametrize("kind", ["tiff", "pnm"])
def test_lp_prints_every_page(scheduler, kind):
    job = scheduler.print(scheduler.add_queue("a776"), pages_as(kind), "-o", "CutMedia=EndOfPage")
    receipts = paper.render(job.printed).receipts
    assert [inked(dots).tolist() for dots in receipts] == [dots.tolist() for dots in PAGES]
