"""PostScript, filled-in forms, missing fonts and small flaws print as a viewer shows them."""
import struct
import subprocess

import pytest
from reportlab.pdfbase import cidfonts, pdfmetrics

from rigs import build, paper
from rigs.documents import (A4, assert_alike, cells_of, lines_of, page, pdf, plain_pdf, printed,
                            qpdf, stream, text, viewed)

HELVETICA = b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"
FONTS = b"/Font << /F %s >>" % HELVETICA
LABEL = b"BT /F 12 Tf 15 55 Td (Total 4.50) Tj ET"
SMALL_PAGE = b"/MediaBox [0 0 226 80] /Resources << %s >>" % FONTS


def postscript(x, y, comments=b"", setup=b""):
    return (b"%%!PS-Adobe-3.0%s\n%%%%EndComments\n%s /Helvetica 12 selectfont %d %d moveto "
            b"(Total 4.50) show showpage\n" % (comments, setup, x, y))


EPS = postscript(-45, 920, b" EPSF-3.0\n%%BoundingBox: -50 900 100 950").replace(b"showpage", b"")
POSTSCRIPT = {
    "no size, top right of A4": postscript(530, 825),
    "no size, right of Letter": postscript(550, 20),
    "its own size": postscript(900, 1900, setup=b"<< /PageSize [1000 2000] >> setpagedevice"),
    "a size in a comment": postscript(20, 1900, b"\n%%DocumentMedia: (Long roll) 226 2000 0 () ()"),
    "a box at the end": postscript(20, 1900, b"\n%%BoundingBox: (atend)")
    + b"%%Trailer\n%%BoundingBox: 20 1890 90 1920\n",
    "a box that is wrong": postscript(300, 700, b"\n%%BoundingBox: 0 0 100 100"),
    "landscape": postscript(700, 500, b"\n%%Orientation: Landscape", b"595 0 translate 90 rotate"),
    "PJL": b"\x1b%-12345X@PJL ENTER LANGUAGE=POSTSCRIPT\r\n" + postscript(50, 700) + b"\x04",
    "EPS": EPS,
    "EPS with a binary header": struct.pack("<4s6IH", b"\xc5\xd0\xd3\xc6", 30, len(EPS), 0, 0, 0, 0,
                                            0xffff) + EPS,
}


@pytest.mark.parametrize("name", POSTSCRIPT)
def test_postscript_prints_whole_upright_and_at_true_size(name):
    result = printed(POSTSCRIPT[name])
    assert_alike(result.dots, viewed(plain_pdf(LABEL, SMALL_PAGE)))
    assert result.warnings == []


def test_postscript_through_a_queue_is_fitted_as_the_pdf_that_it_was_made_from(scheduler):
    document = pdf(*[page(A4, text(15, 60, "Leek soup"), text(180, 60, "4.50"))] * 2)
    program = subprocess.check_output([build.tool("pdftops"), "-", "-"], input=document)
    job = scheduler.print(scheduler.add_queue("a776"), program)
    assert_alike(paper.render(job.printed).dots, printed(document).dots > 0)


def test_a_font_that_postscript_lacks_is_named():
    warning, = printed(postscript(50, 700).replace(b"Helvetica", b"Till-Sans")).warnings
    assert "font Till-Sans," in warning


def form(field, stored):
    widget = (b"<< /Type /Annot /Subtype /Widget /T (a) /F 4 /Rect [20 10 200 45] "
              b"/DA (/F 12 Tf 0 g) /AP << /N 6 0 R >> %s >>" % field)
    appearance = stream(b"/Tx BMC %s EMC" % stored,
                        b"/Subtype /Form /BBox [0 0 180 35] /Resources << %s >>" % FONTS)
    return plain_pdf(LABEL, SMALL_PAGE + b" /Annots [5 0 R]", more=[widget, appearance],
                     catalog=b"/AcroForm << /Fields [5 0 R] /NeedAppearances true /DR << %s >> >>"
                     % FONTS)


STALE = b"BT /F 12 Tf 2 5 Td (0.00) Tj ET"


@pytest.mark.parametrize("field, stored, compressed", [
    (b"/FT /Tx /V (25.00 EUR)", b"", False),
    (b"/FT /Tx /Q 2 /V <feff%s>" % "Müller 25 €".encode("utf-16-be").hex().encode(), STALE, False),
    (b"/FT /Tx /Ff 4096 /V (Two\\rlines)", STALE, True),
    (b"/FT /Ch /Ff 131072 /Opt [(Cash) (Credit card)] /V (Credit card)", STALE, True)],
    ids=["blank", "stale", "two lines", "choice"])
def test_a_form_with_need_appearances_prints_its_values(field, stored, compressed, tmp_path):
    document = form(field, stored)
    assert len(lines_of(viewed(document))) > 1
    if compressed:
        document = qpdf(document, tmp_path, "--object-streams=generate")
        assert b"NeedAppearances" not in document
    result = printed(document)
    assert_alike(result.dots, viewed(document))
    assert result.warnings == []


@pytest.mark.parametrize("info", [b"2 0 R", b"1 0 R", b"99 0 R", b"(words)"])
def test_an_odd_info_entry_does_not_stop_a_pdf(info):
    document = plain_pdf(LABEL, SMALL_PAGE, trailer=b"/Info " + info)
    assert_alike(printed(document).dots, viewed(document))


def cjk_receipt(font, word):
    pdfmetrics.registerFont(cidfonts.UnicodeCIDFont(font))
    return pdf(page((80, 30), *(text(6 + 10 * index, 10, letter, 12, font)
                                for index, letter in enumerate(word + "5680"))))


@pytest.mark.parametrize("font, word", [("STSong-Light", "合计"), ("HeiseiMin-W3", "合計"),
                                        ("HYGothic-Medium", "합계")])
def test_a_cjk_font_that_is_not_embedded_prints_with_its_digits(font, word):
    document = cjk_receipt(font, word)
    result = printed(document)
    assert len(cells_of(result.dots)) == 6
    assert_alike(result.dots, viewed(document))
    assert len(result.warnings) == 1 and font in result.warnings[0]


def test_with_no_font_to_take_its_place_the_job_fails_and_names_it(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    result = build.run_filter("pdftoroll", cjk_receipt("STSong-Light", "合计"), check=False,
                              env={"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")})
    assert result.returncode == 1 and result.stdout == b""
    assert "ERROR: The PDF does not embed the font STSong-Light" in result.stderr
