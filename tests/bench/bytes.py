"""Bytes on the wire for each image command, against 72 for each inked row."""
import tempfile
from pathlib import Path

import numpy as np

from rigs import build, corpus, measure, paper

# The last two are targets: for the text receipts together, and for any one document.
ROUTES = [("a776", "Compact", 0.45, None), ("th320", "Compact", 0.55, None),
          ("generic80", "Compact", 0.7, 1.02), ("generic80", "GSv0", None, 1.02)]


def sizes(document, model, command):
    """The bytes sent, and the baseline."""
    first = "pdftoroll" if document.suffix == ".pdf" else "imagetoroll"
    raster = build.run_filter(first, document, model).stdout
    sent = build.run_filter("rastertoescpos", raster, model, f"ImageCommand={command}").stdout
    return np.array([len(sent), 72 * paper.render(sent, model).dots.any(axis=1).sum()])


def rows(folder):
    texts = corpus.text_receipts(folder)
    documents = {**texts, "2 m of Helvetica 9 pt": corpus.text_receipt(folder / "long.pdf", 2000),
                 "browser receipt": build.SAMPLES / "chromium-letter.pdf",
                 "photo": corpus.photo(folder / "photo.jpg")}
    for model, command, for_text, for_each in ROUTES:
        measured = {name: sizes(path, model, command) for name, path in documents.items()}
        sent, baseline = sum(measured[name] for name in texts)
        yield f"{command}, {model}: the four text receipts together", sent / baseline, for_text
        for name, (sent, baseline) in measured.items():
            yield f"{command}, {model}: {name}", sent / baseline, for_each


with tempfile.TemporaryDirectory() as scratch:
    measure.report("Bytes / baseline", rows(Path(scratch)))
