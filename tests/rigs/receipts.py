"""Dot patterns, and a short way to print them with rastertoescpos."""
import re

import numpy as np

from rigs import build, paper, raster

HEAD_DOTS = {"generic58": 384}
CUT_MARGIN = 16  # 2 mm

# The first two bytes of each real-time command, from the guides.
REALTIME = {"named": rb"\x10[\x04\x05]|\x1d[\x03\x04\x05]",
            "generic": rb"\x10[\x04\x05\x14]|\x1b="}


def head_dots(model):
    return HEAD_DOTS.get(model, 576)


def image_commands(model):
    return ["GSv0", "Column", "Compact"] + (["RasterRow"] if model in build.NAMED_MODELS else [])


def count_realtime(data, model):
    return len(re.findall(REALTIME["named" if model in build.NAMED_MODELS else "generic"], data))


def block(height, width=576, top=0, bottom=0):
    """A black rectangle from the left edge of the head, between rows of white."""
    return np.pad(np.ones((height, width), bool), ((top, bottom), (0, max(0, 576 - width))))


def texture(height, width, seed=0):
    """Random dots, inked at the corners, in blocks of 2 x 2 that spell no real-time sequence."""
    coarse = np.random.default_rng(seed).random((height // 2 + 1, width // 2 + 1)) < 0.4
    dots = np.kron(coarse, np.ones((2, 2), bool))[:height, :width]
    dots[:2, :2] = dots[(height - 1) // 2 * 2:, (width - 1) // 2 * 2:] = True
    return dots


def job(*pages, **keywords):
    """Runs rastertoescpos on raster pages or arrays of dots."""
    pages = [page if isinstance(page, raster.Page) else raster.bitmap(page) for page in pages]
    return build.run_filter("rastertoescpos", raster.write(*pages), **keywords)


def printed(*pages, model="a776", options="", copies=1, **render):
    """The virtual printer's paper for those pages, which it must also be left clean by."""
    result = paper.render(job(*pages, model=model, options=options, copies=copies).stdout, model,
                          gsv0="GSv0" in options, **render)
    assert result.modes == []
    return result


def content(dots):
    """A cut receipt without the white margin before the knife."""
    assert not dots[-CUT_MARGIN:].any()
    return dots[:-CUT_MARGIN]


def ink_box(dots):
    """Left, top, width and height."""
    rows, columns = np.flatnonzero(dots.any(axis=1)), np.flatnonzero(dots.any(axis=0))
    return columns[0], rows[0], columns[-1] - columns[0] + 1, rows[-1] - rows[0] + 1


def inked(dots):
    left, top, width, height = ink_box(dots)
    return dots[top:top + height, left:left + width]
