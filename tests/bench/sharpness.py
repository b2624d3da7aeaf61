"""How many bar codes zbar reads and how much text tesseract reads, beside the stock chain.

SEED=n in the environment makes other codes and other text."""
import os
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from reportlab.lib.units import mm

from rigs import codes, documents, dots, grounds, lettering, raster

SEED = int(os.environ.get("SEED", 1000))
CODES_OF_EACH_KIND = 50
SLIP_MM = (85, 110)
CHEQUE_MM = (152.4, 69.85)

ONE_BIT_PPD = """*PPD-Adobe: "4.3"
*cupsFilter: "application/vnd.cups-raster 0 -"
*ColorDevice: False
*OpenUI *PageSize: PickOne
*DefaultPageSize: Page
*PageSize Page: "<</PageSize[{size}]/ImagingBBox null>>setpagedevice"
*CloseUI: *PageSize
*ImageableArea Page: "0 0 {size}"
*PaperDimension Page: "{size}"
*OpenUI *Resolution: PickOne
*DefaultResolution: {dpi[0]}x{dpi[1]}dpi
*Resolution {dpi[0]}x{dpi[1]}dpi: "<</HWResolution[{dpi[0]} {dpi[1]}]/cupsColorSpace 3
/cupsBitsPerColor 1>>setpagedevice"
*CloseUI: *Resolution
"""


def one_bit_pages(stream):
    """The pages of an uncompressed raster in this machine's byte order."""
    at = 4
    while at < len(stream):
        height, line, bits = (struct.unpack_from("I", stream, at + raster.FIELDS[name])[0]
                              for name in ("height", "bytes_per_line", "bits"))
        assert bits == 1
        yield np.unpackbits(np.frombuffer(stream, np.uint8, height * line, at + 1796)
                            .reshape(height, line), axis=1)
        at += 1796 + height * line


def stock(document, page_mm, dpi=(203, 203)):
    """pdftopdf and gstoraster at their best: the PPD's page is the document's, with no margins."""
    serverbin = subprocess.check_output(["cups-config", "--serverbin"], text=True).strip()
    with tempfile.NamedTemporaryFile("w") as ppd:
        print(ONE_BIT_PPD.format(size=" ".join(f"{side * mm:.2f}" for side in page_mm), dpi=dpi),
              file=ppd, flush=True)
        for name in ("pdftopdf", "gstoraster"):
            document = subprocess.run(
                [Path(serverbin, "filter", name), "1", "user", "title", "1",
                 "print-scaling=none nopdfAutoRotate"], input=document, capture_output=True,
                env={**os.environ, "PPD": ppd.name}, check=True).stdout
    return list(one_bit_pages(document))


def code_rows():
    """Each form is a document of its own, as it would be in use."""
    made = codes.generate(SEED, CODES_OF_EACH_KIND)
    groups = [[code for code in made if code.form == form] for form in codes.FORMS]
    documents = [codes.document(group) for group in groups]
    chains = [[page for document in documents for page in dots.printed(document)],
              [page for document in documents for page in stock(document, codes.PAGE_MM)]]
    plain, spread = (np.array([codes.are_read(made, map(view, pages)) for pages in chains])
                     for view in (dots.plain_picture, dots.thermal_picture))
    for kind in codes.SYMBOLOGIES + codes.FORMS:
        chosen = [kind in (code.symbology, code.form) for code in made]
        yield f"Codes: {kind}", *plain[:, chosen].mean(axis=1), None
    yield f"All {len(made)} codes", *plain.mean(axis=1), 0.97
    yield f"All {len(made)} codes, with dot spread", *spread.mean(axis=1), 0.97


def text_rows():
    for number, (name, color) in enumerate(lettering.INKS.items()):
        pages = [lettering.document(f"{SEED} {number} {font}",
                                    [(font, size, color) for size in (7, 8, 9, 10)] * 4)
                 for font in lettering.FONTS]
        yield f"Text, 7 to 10 pt, {name}", *(
            lettering.accuracy((text, dots.plain_picture(chain(pdf)[0])) for pdf, text in pages)
            for chain in (dots.printed, lambda pdf: stock(pdf, (80, 100)))), 0.99


def scan_rows():
    """The stock chain gets each picture as a PDF."""
    for name, photographed in (("Scans", False), ("Photographed receipts", True)):
        made = [grounds.scan(SEED + number, photographed=photographed) for number in range(6)]
        theirs = lettering.accuracy(
            (text, dots.plain_picture(stock(grounds.as_pdf(picture), (80, 66))[0]))
            for picture, text in made)
        for form, wrap in grounds.FORMS.items():
            yield f"{name}: {form}", lettering.accuracy(
                (text, dots.plain_picture(grounds.printed(wrap(picture))))
                for picture, text in made), theirs, 0.95


def tint_rows():
    """Each band is read on its own, so that one failure costs one line."""
    for name, white in (("White", True), ("Black", False)):
        pdf, text = grounds.tinted_bands(SEED, [*range(20, 81, 5)] * 2, white)
        yield f"{name} text on tints of 20 to 80%", *(
            lettering.accuracy(grounds.bands(page, text)) for page in (
                documents.printed(pdf, "Trim=None").dots, stock(pdf, (80, 282.3))[0])), 0.95


def slip_rows():
    """The stock chain knows nothing of the head, so every other column is masked for it."""
    for font in lettering.FONTS:
        for size in (8, 10):
            pdf, text = lettering.document(f"{SEED} {font}", [(font, size, "black")] * 18, SLIP_MM)
            masked = stock(pdf, SLIP_MM, (140, 72))[0]
            masked[:, 1::2] = 0
            yield f"Slip, {font} {size} pt", *(
                lettering.accuracy([(text, dots.impact_picture(page))])
                for page in (dots.printed(pdf, "InputSlot=Slip")[0], masked)), None


def cheque_rows():
    """On a lengthwise form the coarse direction of the grid runs along the line."""
    for font in lettering.FONTS:
        for size in (8, 10):
            pdf, text = lettering.document(f"{SEED} {font}", [(font, size, "black")] * 12,
                                           CHEQUE_MM)
            masked = np.rot90(stock(pdf, CHEQUE_MM, (72, 140))[0], -1)
            masked[:, 1::2] = 0
            yield f"Lengthwise cheque, {font} {size} pt", *(
                lettering.accuracy([(text, dots.impact_picture(page).rotate(90, expand=True))])
                for page in (dots.printed(pdf, "PageSize=2.75x6Rotated")[0], masked)), 0.9


def main():
    print("\n| Read correctly | This driver | Stock chain | Target |\n|---|---|---|---|")
    missed = False
    for rows in (code_rows, text_rows, scan_rows, tint_rows, slip_rows, cheque_rows):
        for what, ours, theirs, least in rows():
            target = f"at least {least:.0%}" if least else ""
            miss = bool(least) and ours < least
            if least and rows is code_rows:
                target += ", and above stock"
                miss |= ours <= theirs
            missed |= miss
            verdict = ": **missed**" if miss else ""
            print(f"| {what} | {ours:.1%} | {theirs:.1%} | {target}{verdict} |", flush=True)
    sys.exit(int(missed))


main()
