"""Jobs in Epson's dialect: making them, and printing them through rawtoescpos."""
import json
import subprocess

import numpy as np
from PIL import Image

from rigs import build, codes, dots, paper

ESC, GS, FS = b"\x1b", b"\x1d", b"\x1c"
CUT = GS + b"VB\x00"
EPSON = "RawDialect=Epson"


def word(number):
    return (number % 65536).to_bytes(2, "little")


def function(letter, body, introducer=GS):
    """GS ( L and its like."""
    return introducer + b"(" + letter + word(len(body)) + body


def symbol(kind, data, *settings):
    """GS ( k: the settings, the data, and the order to print."""
    return b"".join(function(b"k", kind + body) for body in [*settings, b"P0" + data, b"Q0"])


def bar_code(kind, data):
    return GS + b"k" + bytes([kind, len(data)]) + data


def rows(ink):
    return np.packbits(ink, axis=1).tobytes()


def columns(ink):
    return np.packbits(ink.T, axis=1).tobytes()


def size(ink):
    return word(ink.shape[1]) + word(ink.shape[0])


def raster(ink, scale=0):
    return GS + b"v0" + bytes([scale]) + word(ink.shape[1] // 8) + word(len(ink)) + rows(ink)


def run(job, options=EPSON, model="a776", **keywords):
    result = build.run_filter("rawtoescpos", job, model, options, **keywords)
    result.warnings = [line.removeprefix("WARNING: ") for line in result.stderr.splitlines()
                       if line.startswith("WARNING: ")]
    return result


def printed(job, options="", model="a776", copies=1, **rendering):
    """The Paper of a translated job, with its `job` and `warnings`. The printer is left clean."""
    result = run(job, f"{EPSON} {options}", model, copies=copies)
    out = paper.render(result.stdout, model, **rendering)
    assert out.modes == []
    out.job, out.warnings, out.log = result.stdout, result.warnings, result.stderr
    return out


def padded(ink):
    return dots.plain_picture(np.pad(ink > 0, 40))


def scanned(ink):
    """All that zbar reads in some dots."""
    return codes.read([padded(ink)])[0]


def produce(program, folder, logo=None, **values):
    """The job that one of the npm programs in tills.js makes. `logo` is an array of dots."""
    modules = build.npm_package("node-thermal-printer").parent
    if logo is not None:
        values["logo"] = str(folder / "logo.png")
        Image.fromarray(~(logo > 0)).convert("RGBA").save(values["logo"])
    return subprocess.run([build.tool("node"), build.SOURCE / "tests" / "rigs" / "tills.js",
                           modules, program, json.dumps(values)],
                          check=True, stdout=subprocess.PIPE).stdout
