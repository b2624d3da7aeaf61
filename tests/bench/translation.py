"""A translated job's bytes beside its source's, and how the cost grows with length."""
import random
import tempfile
from pathlib import Path

from rigs import build, corpus, dots, measure, raw
from rigs.raw import CUT, ESC


def text_receipt(lines, columns=48):
    """As tills send it: a large heading, a table padded with spaces, and a bold total."""
    choose = random.Random(lines)
    items = [f"{choose.randint(1, 4)} x {choose.choice(corpus.GOODS)}".ljust(columns - 8)
             + f"{choose.uniform(0.5, 30):6.2f} €\n" for _ in range(lines - 6)]
    rule = "-" * columns + "\n"
    return (ESC + b"@" + ESC + b"t\x13" + ESC + b"a\x01" + ESC + b"!\x30Corner Market\n"
            + ESC + b"!" + bytes([columns > 48]) + b"12 Market Street\n" + ESC + b"a\x00"
            + "".join([rule, *items, rule]).encode("cp858") + ESC + b"E\x01"
            + b"TOTAL".ljust(columns - 8) + b"123.45 \xd5\n" + ESC + b"E\x00Thank you\n" + CUT)


def picture_receipt(ink):
    """As Odoo sends it: the whole receipt as a picture, in strips of 255 rows."""
    return b"".join(raw.raster(ink[top:top + 255]) for top in range(0, len(ink), 255)) + CUT


def command(path, job, options):
    path.write_bytes(job)
    return build.filter_command("rawtoescpos", options=options, path=path)


def rows(folder):
    job = text_receipt(30)
    yield "Text, 30 lines: bytes / source", len(raw.run(job).stdout) / len(job), 1.2
    ink = dots.printed(build.SAMPLES / "receipt-80x150.pdf")[0] > 0
    picture = picture_receipt(ink)
    for model in "a776", "th320":
        sent = raw.run(picture, raw.EPSON + " ImageCommand=Compact", model).stdout
        yield f"Picture, Compact, {model}: bytes / source", len(sent) / len(picture), 0.5
    for name, make, options in [
            ("Text", lambda times: text_receipt(700 * times), "RawDialect=Auto"),
            ("Text, every line drawn", lambda times: text_receipt(600 * times, 64), raw.EPSON),
            ("Pictures", lambda times: picture * 8 * times, "ImageCommand=Compact"),
            ("Unchanged", lambda times: picture * 8 * times, "RawDialect=Native")]:
        short, long = (command(folder / str(times), make(times), options) for times in (1, 10))
        yield (f"{name}: CPU at ten times the length",
               measure.cpu_seconds(long, 5) / measure.cpu_seconds(short, 5), 11)
        yield (f"{name}: peak memory at ten times the length",
               measure.peak_kib(long) / measure.peak_kib(short), 1.2)


with tempfile.TemporaryDirectory() as scratch:
    measure.report("rawtoescpos", rows(Path(scratch)))
