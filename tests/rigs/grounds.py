"""Seeded text that does not lie on white: scans, photographs of receipts, and tints."""
import io
import random

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from rigs import build, documents, dots, lettering, paper, raster

TYPEFACES = ["DejaVuSansMono.ttf", "DejaVuSans.ttf", "DejaVuSerif.ttf"]


def smooth_noise(rng, shape, cells):
    """From -1 to 1, with about `cells` hills and hollows each way."""
    coarse = Image.fromarray(rng.uniform(-1, 1, (cells, cells)).astype(np.float32))
    return np.asarray(coarse.resize(shape[::-1], Image.BICUBIC))


def scan(seed, count=12, photographed=False):
    """A receipt at 300 dpi, slightly tilted and blurred, in uneven light and with noise, and its
    text. A photograph has warm, dimmer light and the soft edge of a shadow."""
    rng, lines = np.random.default_rng(seed), lettering.receipt_lines(seed, count)
    font = ImageFont.truetype(TYPEFACES[seed % len(TYPEFACES)], int(rng.integers(30, 40)))
    sheet = Image.new("L", (945, 54 * count + 120), 255)
    for number, line in enumerate(lines):
        ImageDraw.Draw(sheet).text((70, 60 + 54 * number), line, int(rng.integers(20, 110)), font)
    sheet = sheet.rotate(rng.uniform(-1.5, 1.5), Image.BICUBIC, fillcolor=255)
    pixels = np.asarray(sheet.filter(ImageFilter.GaussianBlur(rng.uniform(0.5, 1.3))), float)
    light = rng.uniform(0.68, 0.86) + 0.12 * smooth_noise(rng, pixels.shape, 3)
    if photographed:
        down, across = np.indices(pixels.shape)
        light *= 0.87 + 0.13 * np.tanh((across + down / 2 - rng.uniform(400, 800)) / 40)
        pixels, light = pixels[..., None], light[..., None] * (1, 0.93, 0.8)
    pixels = pixels * light + rng.normal(0, rng.uniform(3, 10), light.shape)
    return Image.fromarray(pixels.clip(0, 255).astype(np.uint8)), "\n".join(lines)


def as_jpeg(picture):
    return documents.encoded(picture, "jpeg", quality=75)


def as_pdf(picture):
    size = [side * 25.4 / 300 for side in picture.size]
    return documents.pdf(documents.page(size, lambda canvas: canvas.drawImage(
        ImageReader(io.BytesIO(as_jpeg(picture))), 0, 0, *(side * mm for side in size))))


def as_raster(picture):
    space = raster.SGRAY if picture.mode == "L" else raster.SRGB
    return raster.write(raster.Page(np.asarray(picture), space, dpi=(300, 300)))


FORMS = {"JPEG": as_jpeg, "PDF": as_pdf, "raster": as_raster}


def printed(document, options=""):
    """The dots of a document in any of those forms."""
    if document[:4] != b"3SaR":
        return documents.printed(document, options).dots
    return paper.render(build.run_filter("rastertoescpos", document, options=options).stdout).dots


def tinted_bands(seed, percents, white):
    """A PDF with a line of white or black text on a band of each tint, and its text. Every other
    band is coloured, and as dark as the grey."""
    rng, file = random.Random(seed), io.BytesIO()
    lines = lettering.receipt_lines(seed, len(percents))
    canvas = Canvas(file, (80 * mm, 30 * len(percents) + 20))
    for number, (line, percent) in enumerate(zip(lines, percents)):
        bottom, grey = 30 * (len(percents) - number) - 16 + rng.random(), 1 - percent / 100
        tilt = number % 2 * rng.choice((-1, 1)) * min(grey, 1 - grey)
        canvas.setFillColorRGB(grey + 0.37 * tilt, grey, grey - tilt)
        canvas.rect(5 * mm, bottom, 70 * mm, 24, stroke=0, fill=1)
        canvas.setFillGray(int(white))
        canvas.setFont(rng.choice(lettering.FONTS + ["Helvetica-Bold"]), rng.randint(9, 11))
        canvas.drawString(8 * mm + rng.random(), bottom + 8, line)
    canvas.save()
    return file.getvalue(), "\n".join(lines)


def bands(ink, text):
    """Each line of tinted_bands(), with the picture of its band from an untrimmed page."""
    for number, line in enumerate(text.splitlines()):
        top, bottom = (round((30 * number + points) * 203 / 72) for points in (8.5, 38.5))
        yield line, dots.plain_picture(ink[top:bottom])
