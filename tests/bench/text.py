"""Text mode's bytes beside an image of the same receipt, and how its cost grows with length."""
import random
import tempfile
from pathlib import Path

from rigs import build, corpus, measure, text

BASELINE_ROW_BYTES = 72
LINES_PER_METRE = 296


def items(count):
    choose = random.Random(count)
    return [(f"{choose.randint(1, 4)} x {choose.choice(corpus.GOODS)}",
             f"{choose.uniform(0.5, 30):.2f}") for _ in range(count)]


def plain(count, width=44):
    lines = ["Corner Market".center(width), "12 Market Street".center(width), "", "-" * width]
    lines += [f"{name:<{width - 8}}{price:>8}" for name, price in items(count)]
    total = f"{'TOTAL':<{width - 8}}{123.45:>8}"
    return "\n".join(lines + ["-" * width, total, "", "Thank you".center(width)])


def wide(count):
    return plain(count, 48)


def markup(count):
    lines = ["^^^Corner Market", "12 Market Street", "", "{width: * 12}", "-"]
    lines += [f"{name} | {price}" for name, price in items(count)]
    return "\n".join(lines + ["-", '"^TOTAL | "^123.45', "{width: auto}", "", "Thank you"])


def drawn(count):
    return "\n".join(f"{name + ' (Ω, ж)':<36}{price:>8}" for name, price in items(count))


def bytes_ratio(document, is_markup):
    out = text.printed(document, markup=is_markup)
    return len(out.job) / (BASELINE_ROW_BYTES * out.dots.any(axis=1).sum())


def command(path, document, is_markup, options):
    path.write_text(document)
    result = build.filter_command("texttoescpos", options=options, path=path)
    result["env"].update(text.MARKUP if is_markup else {})
    return result


def rows(folder):
    for name, make in ("Plain text", plain), ("48 columns", wide), ("ReceiptLine", markup):
        for count in 5, 35:
            yield (f"{name}, {count} items: bytes / baseline",
                   bytes_ratio(make(count), make is markup), 0.05)
    for name, make, options, metres in [
            ("Plain text", plain, "", 2.5), ("ReceiptLine", markup, "", 2.5),
            ("Plain text, upside down", plain, "UpsideDown=True", 2.5),
            ("Every line drawn", drawn, "", 0.2)]:
        short, long = (command(folder / str(times), make(int(times * metres * LINES_PER_METRE)),
                               make is markup, options) for times in (1, 10))
        lengths = f"{10 * metres:g} m / {metres:g} m"
        for what, cost, most in [("CPU", measure.cpu_seconds, 11),
                                 ("peak memory", measure.peak_kib, 1.2)]:
            yield f"{name}: {what}, {lengths}", cost(long) / cost(short), most


with tempfile.TemporaryDirectory() as scratch:
    measure.report("texttoescpos", rows(Path(scratch)))
