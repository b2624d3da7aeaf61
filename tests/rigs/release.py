"""What a user of version 0.1.0 has, kept in tests/release. To record it from a build of 0.1.0:

    ESCPOS_BUILD=THAT_BUILD python3 -m rigs.release
"""
import gzip
import json
import lzma
import re
from functools import cache

import numpy as np

from rigs import build, raster

FOLDER = build.SOURCE / "tests" / "release"
COMMANDS = "setup selftest status drawer paper logo micr preview render dump simulate".split()
# Values that no PPD lists.
TYPED = ["MaxGap=7mm", "ExtraFeed=12", "Logo=200", "PrintSpeed=21", "SlipOffsetX=-2.5mm", "cpi=20",
         "lpi=4", "TextEncoding=UTF-8", "UpsideDown=yes", "print-color-mode=color",
         "media-source=slip", "media=2.75x6", "PageSize=Custom.80x500mm"]
# The other models differ from these two only in the options after them.
SWEPT_MODELS = ["a776", "generic80"]
MODEL_OPTIONS = ["ImageCommand", "InputSlot", "PaperWidth"]


def ppd_text(model):
    return gzip.decompress((FOLDER / "ppd" / f"{model}.ppd.gz").read_bytes()).decode()


def ppd(model, folder):
    path = folder / f"released-{model}.ppd"
    path.write_text(ppd_text(model))
    return path


def choices(text):
    """Each OPTION=CHOICE of a PPD."""
    return [f"{option}={choice}" for option in re.findall(r"^\*OpenUI \*(\w+)", text, re.M)
            for choice in re.findall(rf"^\*{option} ([^/:]+)", text, re.M)]


def options(model):
    listed = [choice for choice in choices(ppd_text(model)) if not choice.startswith("PageRegion")]
    if model not in SWEPT_MODELS:
        return [""] + [choice for choice in listed if choice.split("=")[0] in MODEL_OPTIONS]
    return [""] + listed + [value for value in TYPED if model == "a776" or "slip" not in value]


def pattern():
    """Blocks of 4 x 4 dots, with white above, below and in a gap of 30 mm."""
    rows, columns = np.indices((24, 384)) // 4
    blocks = (rows * 3 + columns) % 5 < 2
    return np.vstack([np.zeros((16, 384), bool), blocks, np.zeros((240, 384), bool), blocks[::-1],
                      np.zeros((16, 384), bool)])


DOCUMENTS = {"rastertoescpos": raster.write(raster.bitmap(pattern()), raster.bitmap(pattern())),
             "texttoescpos": "Café 4.20\n\fTax\n".encode()}


def run(name, model, option, folder):
    """A filter's output for its document, with the released PPD."""
    env = {"PPD": str(ppd(model, folder)), "CONTENT_TYPE": "text/plain"}
    return build.run_filter(name, DOCUMENTS[name], model, option, env=env)


def flags(command):
    text = build.escposctl(command, "--help").stdout
    return re.findall(r"(?m)^  ((?:-\w,|   ) --[\w-]+(?: [A-Z\[])?)", text)


@cache
def recorded():
    """Each command's flags, and the bytes that each filter gave for each model and option."""
    return json.loads(lzma.decompress((FOLDER / "recorded.json.xz").read_bytes()))


def job(name, model, option):
    return bytes.fromhex(recorded()["jobs"][f"{name} {model} {option}"])


def record(folder):
    jobs = {f"{name} {model} {option}": run(name, model, option, folder).stdout.hex()
            for name in DOCUMENTS for model in build.MODELS for option in options(model)}
    text = json.dumps({"flags": {command: flags(command) for command in COMMANDS}, "jobs": jobs})
    (FOLDER / "recorded.json.xz").write_bytes(lzma.compress(text.encode()))


if __name__ == "__main__":
    import tempfile
    from pathlib import Path

    with tempfile.TemporaryDirectory() as name:
        record(Path(name))
