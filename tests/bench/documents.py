"""What a PDF costs beside the stock filters, and how the cost of a document grows with length."""
import ctypes
import os
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

from rigs import build, corpus, documents, measure

RECEIPT = build.SAMPLES / "receipt-80x150.pdf"
RUNS = 15


def without_huge_pages():
    """For this process and all that it starts."""
    pr_set_thp_disable = 41
    assert ctypes.CDLL(None).prctl(pr_set_thp_disable, 1, 0, 0, 0) == 0


def pipeline_seconds(first, second):
    """Elapsed and CPU time from the start of two piped filters to the last byte."""
    start = time.perf_counter()
    head = subprocess.Popen(**first, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    tail = subprocess.Popen(**second, stdin=head.stdout, stdout=subprocess.PIPE,
                            stderr=subprocess.DEVNULL)
    head.stdout.close()
    assert len(tail.stdout.read()) > 10000
    elapsed, cpu = time.perf_counter() - start, 0
    for process in (head, tail):
        _, process.returncode, usage = os.wait4(process.pid, 0)
        assert process.returncode == 0, process.args
        cpu += usage.ru_utime + usage.ru_stime
    return elapsed, cpu


def stock_command(name, path=None):
    folder = subprocess.check_output([build.tool("cups-config"), "--serverbin"], text=True).strip()
    command = build.filter_command(Path(folder, "filter", name), options="PageSize=80x150mm",
                                   path=path)
    command["env"]["FINAL_CONTENT_TYPE"] = "application/vnd.cups-raster"
    return command


def beside_stock(name, document):
    """The two take turns, so that other work on the machine weighs on both."""
    chains = [(build.filter_command("pdftoroll", path=document),
               build.filter_command("rastertoescpos")),
              (stock_command("pdftopdf", document), stock_command("gstoraster"))]
    runs = [[pipeline_seconds(*chain) for chain in chains] for _ in range(RUNS)]
    for index, what in enumerate(["time", "CPU"]):
        ours, stock = (min(run[chain][index] for run in runs) for chain in (0, 1))
        yield (f"{name}: {what} to the last byte / pdftopdf + gstoraster", ours / stock,
               0.9 if (document, what) == (RECEIPT, "time") else None)


def pictures(folder, suffix):
    """Twice as wide as the head, and 0.2 m and 2 m long on paper."""
    tile = Image.open(corpus.photo(folder / "photo.jpg")).resize((1152, 3200))
    for count in (1, 10):
        picture = Image.new("L", (tile.width, count * tile.height))
        for index in range(count):
            picture.paste(tile, (0, index * tile.height))
        picture.save(folder / f"{count}.{suffix}", compress_level=1)
        yield folder / f"{count}.{suffix}"


def growth(name, program, files, options=""):
    short, long = (build.filter_command(program, options=options, path=path) for path in files)
    yield (f"{name}: CPU, 2 m / 0.2 m",
           measure.cpu_seconds(long, 5) / measure.cpu_seconds(short, 5), 11)
    yield f"{name}: peak memory, 2 m / 0.2 m", measure.peak_kib(long) / measure.peak_kib(short), 1.2
    yield f"{name}: peak memory in MiB", measure.peak_kib(long) / 1024, None


def flyer(folder):
    """Beside Ghostscript alone, with the whole page in memory and at the same resolution."""
    path = folder / "flyer.pdf"
    path.write_bytes(documents.gradient_flyer())
    ours = build.filter_command("pdftoroll", path=path)
    once = {"args": [build.tool("gs"), "-sDEVICE=pgmraw", "-dUseFastColor", "-r585",
                     "-dMaxBitmap=1000000000", "-o", os.devnull, path]}
    yield ("Gradient pattern: CPU / Ghostscript drawing it once",
           measure.cpu_seconds(ours, 3) / measure.cpu_seconds(once, 3), 1.5)
    yield "Gradient pattern: peak memory in MiB", measure.peak_kib(ours) / 1024, 1024


def decimal_points():
    styles = [(font, size) for font in ("Helvetica", "Times-Roman", "Courier") for size in (9, 11)]
    for percent in (70, 50, 42, 35):
        yield (f"Decimal points lost at {percent}% size, of {40 * len(styles)}",
               sum(documents.lost_points(percent / 100, *style) for style in styles), 0)


def rows(folder):
    yield from decimal_points()
    yield from flyer(folder)
    yield from beside_stock("150 mm receipt", RECEIPT)
    yield from beside_stock("Browser receipt", build.SAMPLES / "chromium-letter.pdf")
    pdfs = [corpus.text_receipt(folder / f"{length}.pdf", length) for length in (200, 2000)]
    yield from growth("pdftoroll", "pdftoroll", pdfs)
    yield from growth("pdftoroll, two colours", "pdftoroll", pdfs, "ColorModel=RGB")
    for suffix in ("png", "jpeg"):
        yield from growth(f"imagetoroll, {suffix.upper()}", "imagetoroll", pictures(folder, suffix))
    without_huge_pages()
    yield from beside_stock("150 mm receipt, no huge pages", RECEIPT)


with tempfile.TemporaryDirectory() as scratch:
    measure.report("Documents", rows(Path(scratch)))
