"""Making PDFs and pictures, printing them, and poppler's view of a PDF to judge the result by."""
import functools
import io
import struct
import subprocess
import zlib

import numpy as np
from PIL import Image
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from rigs import build, paper, raster
from rigs.receipts import inked

DOTS = 203 / 25.4  # in a millimetre
A4 = (210, 297)


def page(size, *marks):
    """`size` is in mm. A mark is a function of the canvas, or a box to fill: left, top, width and
    height in mm."""
    def draw(canvas):
        canvas.setPageSize((size[0] * mm, size[1] * mm))
        for mark in marks:
            if callable(mark):
                mark(canvas)
            else:
                left, top, width, height = mark
                canvas.rect(left * mm, (size[1] - top - height) * mm, width * mm, height * mm,
                            stroke=0, fill=1)
    return draw


def text(left, baseline, words, size=10, font="Helvetica", align="left", grey=0):
    """A mark for `page`, placed in mm from the top left."""
    def draw(canvas):
        x = left * mm - canvas.stringWidth(words, font, size) * {
            "left": 0, "centre": 0.5, "right": 1}[align]
        canvas.setFont(font, size)
        canvas.setFillGray(grey)
        canvas.drawString(x, canvas._pagesize[1] - baseline * mm, words)
        canvas.setFillGray(0)
    return draw


def tint(grey, *box):
    """A mark for `page`: a box filled with a grey from 0, black, to 1."""
    def draw(canvas):
        canvas.setFillGray(grey)
        page(np.divide(canvas._pagesize, mm), box)(canvas)
        canvas.setFillGray(0)
    return draw


def pdf(*pages, **keywords):
    file = io.BytesIO()
    canvas = Canvas(file, **keywords)
    for draw in pages:
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def flag(left, top, width=40, height=20):
    """The marks of an F, which looks different whichever way it is turned or mirrored."""
    return [(left, top, width, height / 5), (left, top, width / 8, height),
            (left, top + 2 * height / 5, width / 2, height / 5)]


def stream(data, entries=b""):
    return b"<< /Length %d %s >>\nstream\n%s\nendstream" % (len(data), entries, data)


def plain_pdf(content, entries=b"/MediaBox [0 0 226.8 200]", stream_entries=b"", count=1,
              more=(), catalog=b"", trailer=b""):
    """Written out here, for what ReportLab will not write. All pages share the content.
    `more` objects are numbered from 4 + `count`."""
    kids = b" ".join(b"%d 0 R" % (4 + index) for index in range(count))
    objects = [b"<< /Type /Catalog /Pages 2 0 R %s >>" % catalog,
               b"<< /Type /Pages /Count %d /Kids [%s] >>" % (count, kids),
               stream(content, stream_entries),
               *[b"<< /Type /Page /Parent 2 0 R /Contents 3 0 R %s >>" % entries] * count, *more]
    data, table = b"%PDF-1.6\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return data + table + b"trailer\n<< /Size %d /Root 1 0 R %s >>\nstartxref\n%d\n%%%%EOF\n" % (
        len(objects) + 1, trailer, len(data))


@functools.cache
def slow_pdf():
    """Takes Ghostscript many minutes, in little memory."""
    return plain_pdf(zlib.compress(b"0 0 m 1600 9000 l 3 8000 l 1500 1 l f*\n" * 200000),
                     b"/MediaBox [0 0 1600 9000]", b"/Filter /FlateDecode")


def gradient_flyer():
    """Its background is one large pattern cell that holds a transparent gradient."""
    shading = (b"<< /ShadingType 2 /ColorSpace /DeviceRGB /Coords [0 0 283 397] /Function << "
               b"/FunctionType 2 /Domain [0 1] /N 1 /C0 [1 .6 .6] /C1 [.8 .8 1] >> >>")
    cell = stream(b"/G Do", b"/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 283 397] "
                  b"/XStep 283 /YStep 397 /Resources << /XObject << /G 6 0 R >> >>")
    group = stream(b"/A gs /S sh", b"/Subtype /Form /BBox [0 0 283 397] /Group << /S /Transparency "
                   b"/I true /CS /DeviceRGB >> /Resources << /ExtGState << /A << /ca .5 >> >> "
                   b"/Shading << /S %s >> >>" % shading)
    return plain_pdf(b"/Pattern cs /P scn 0 0 283 397 re f 0 g 20 360 100 10 re f",
                     b"/MediaBox [0 0 283 397] /Resources << /Pattern << /P 5 0 R >> >>",
                     more=[cell, group])


def lost_points(scale, font, size, count=40):
    """How many decimal points of a shrunk price list add no dot to the paper."""
    width = 72 / scale

    def price_list(point_grey):
        marks = [(2, 0, width, 1)]
        for row in range(count):
            left, baseline = 10 + 0.07 * row, 10 + 6.03 * row
            euros, cents = str(row % 10), f"{7 * row % 100:02}"
            marks += [text(left, baseline, ".", size, font, grey=point_grey),
                      text(left, baseline, euros, size, font, "right"),
                      text(left + stringWidth(".", font, size) / mm, baseline, cents, size, font)]
        return printed(pdf(page((width + 4, 60 + 6 * count), *marks)), "MaxGutter=Keep").dots > 0

    with_points, without = price_list(0), price_list(1)
    rows = min(len(with_points), len(without))
    added = (with_points[:rows] & ~without[:rows]).any(axis=1)
    return count - len(runs(widened(added[:, None], 2).any(axis=1)))


def qpdf(document, folder, *arguments):
    (folder / "in.pdf").write_bytes(document)
    return subprocess.check_output([build.tool("qpdf"), *arguments, folder / "in.pdf", "-"])


def encoded(picture, kind="png", **keywords):
    """`picture` is Pillow's, or an array of bytes."""
    file = io.BytesIO()
    if isinstance(picture, np.ndarray):
        picture = Image.fromarray(picture.astype(np.uint8))
    picture.save(file, kind, **keywords)
    return file.getvalue()


def plain_png(size, depth, color_type, lines, interlaced=False):
    """Written out here, for what Pillow will not write. `lines` are unfiltered."""
    def chunk(name, data):
        body = name + data
        return struct.pack(">I", len(data)) + body + struct.pack(">I", zlib.crc32(body))

    packer = zlib.compressobj(1)
    data = b"".join(packer.compress(b"\0" + line) for line in lines) + packer.flush()
    header = struct.pack(">IIBBBBB", *size, depth, color_type, 0, 0, interlaced)
    return b"".join([b"\x89PNG\r\n\x1a\n", chunk(b"IHDR", header), chunk(b"IDAT", data),
                     chunk(b"IEND", b"")])


def first_filter(document):
    data = document if isinstance(document, bytes) else document.read_bytes()
    pictures = (b"\x89", b"\xff", b"II", b"MM", b"GIF", b"BM", b"P")
    return "imagetoroll" if data.startswith(pictures) else "pdftoroll"


def printed(document, options="", model="a776", copies=1):
    """The Paper for a PDF or picture, with both filters' `warnings` added."""
    first = build.run_filter(first_filter(document), document, model, options, copies)
    second = build.run_filter("rastertoescpos", first.stdout, model, options, copies)
    result = paper.render(second.stdout, model, width="82.5mm" if "82.5mm" in options else None)
    result.warnings = [line for line in (first.stderr + second.stderr).splitlines()
                       if line.startswith("WARNING: ")]
    return result


def pixels(document, options=""):
    """A picture or a PDF of one page, before it is halftoned."""
    data = build.run_filter(first_filter(document), document, options=options).stdout
    height, width = (struct.unpack_from("=I", data, 4 + raster.FIELDS[name])[0]
                     for name in ("height", "width"))
    samples = np.frombuffer(data, np.uint8, offset=1800).astype(int)
    return samples.reshape(height, width, -1).squeeze()


def viewed(document, scale=1, number=1):
    """The ink of a page as poppler draws it, on the head's grid."""
    data = document if isinstance(document, bytes) else document.read_bytes()
    picture = subprocess.check_output([build.tool("pdftoppm"), "-gray", "-cropbox", "-r",
                                       str(203 * scale), "-f", str(number), "-l", str(number)],
                                      input=data)
    return np.array(Image.open(io.BytesIO(picture))) < 208


def runs(flags):
    """Start and length of each run of true values."""
    edges = np.flatnonzero(np.diff(np.r_[0, flags.astype(int), 0]))
    return np.c_[edges[::2], edges[1::2] - edges[::2]]


def lines_of(dots):
    """Each run of inked rows."""
    return [dots[start:start + length] > 0 for start, length in runs(dots.any(axis=1))]


def cells_of(line, gap=16):
    """Left and right of each group of marks that `gap` white dots or more set off."""
    columns = np.flatnonzero(line.any(axis=0))
    breaks = np.flatnonzero(np.diff(columns) > gap)
    return np.c_[columns[np.r_[0, breaks + 1]], columns[np.r_[breaks, -1]] + 1]


def widened(ink, reach):
    for _ in range(reach):
        ink = np.pad(ink, 1)
        ink = ink[:-2] | ink[1:-1] | ink[2:]
        ink = ink[:, :-2] | ink[:, 1:-1] | ink[:, 2:]
    return ink


def assert_alike(dots, expected, slack=3):
    """The same ink at the same size, wherever it lies."""
    ours, theirs = inked(dots > 0), inked(expected)
    assert np.abs(np.subtract(ours.shape, theirs.shape)).max() <= slack, (ours.shape, theirs.shape)
    theirs = np.array(Image.fromarray(theirs).resize(ours.shape[::-1], Image.NEAREST))
    for one, other in ((ours, theirs), (theirs, ours)):
        assert np.count_nonzero(one & ~widened(other, 2)) <= 0.005 * np.count_nonzero(one)
