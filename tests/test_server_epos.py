"""ePOS-Print through escpos-server, a real cupsd and the virtual printer."""
import base64
import time

import numpy as np
import pytest
from PIL import Image

from rigs import build, codes
from rigs.receipts import texture
from rigs.server import CONFIRM, EPOS_NAMESPACE, Counter, Server, envelope, receipt

PRINTED, DRAWER_CLOSED, OFFLINE, COVER, PAPER_LOW, PAPER_OUT = 2, 4, 8, 0x20, 0x20000, 0x80000


@pytest.fixture
def counter(scheduler):
    with Counter(scheduler, model="th320") as running:
        yield running


def image(dots, padded=True, attributes=""):
    data = np.packbits(dots, axis=1 if padded else None).tobytes()
    return (f'<image width="{dots.shape[1]}" height="{dots.shape[0]}" {attributes}>'
            f"{base64.b64encode(data).decode()}</image>")


def framed(rows, columns):
    dots = texture(rows, 576, 1)[:, :columns].copy()
    dots[[0, -1]] = dots[:, [0, -1]] = 1
    return dots


def box_of(dots):
    """Top, bottom, left and right of the ink; the second of each pair is past it."""
    rows, columns = np.flatnonzero(dots.any(axis=1)), np.flatnonzero(dots.any(axis=0))
    return rows[0], rows[-1] + 1, columns[0], columns[-1] + 1


def ink_of(dots):
    top, bottom, left, right = box_of(dots)
    return dots[top:bottom, left:right]


def printed(counter, elements):
    reply = counter.server.epos(elements + '<cut type="feed"/>')
    assert (reply.success, reply.code) == ("true", ""), counter.server.log
    return counter.paper().pieces[-1]


@pytest.mark.parametrize("model", ["th320", "generic58"])
def test_a_receipt_has_its_text_codes_pulse_and_cut_when_the_reply_comes(scheduler, model):
    elements = ('<text align="center" dw="true" dh="true">Café&#10;</text>'
                '<text align="left" dw="false" dh="false" em="true"/><text>Чай 2.50 €</text><feed/>'
                '<text align="center">no line feed</text>'
                '<barcode type="ean13" width="2" height="60">400638133393</barcode><feed line="2"/>'
                r'<barcode type="code128" width="2" height="60">{BAb\x31</barcode><feed line="2"/>'
                '<symbol type="qrcode_model_2" width="4">https://example.org/r?a&amp;b</symbol>'
                '<feed unit="40"/><sound/><pulse drawer="drawer_2" time="pulse_200"/><cut/>')
    with Counter(scheduler, model=model) as counter:
        reply = counter.server.epos(elements)
        paper = counter.paper()
        assert (reply.success, reply.code) == ("true", "") and reply.status & PRINTED
        assert counter.lines()[0][0] == "Café" and "no line feed" in counter.lines()[0]
    assert paper.pieces[0].cut and len(paper.of("drawer")) == 1
    picture = Image.fromarray(np.pad(paper.dots == 0, 40, constant_values=True)).convert("L")
    assert codes.read([picture]) == [{"4006381333931", "Ab1", "https://example.org/r?a&b"}]


def test_pictures_keep_every_dot_with_padded_rows_and_with_odoos(counter):
    for width, padded in [(512, True), (150, True), (150, False), (375, False)]:
        dots = framed(21, width)
        piece = printed(counter, image(dots, padded, 'align="center"'))
        assert np.array_equal(ink_of(piece.dots), dots)
        assert abs(box_of(piece.dots)[2] - (576 - width) / 2) <= 1


@pytest.mark.parametrize("model, width, head", [("generic58", 512, 384), ("th320", 1152, 576)])
def test_a_picture_that_is_too_wide_is_shrunk_and_not_cut_off(scheduler, model, width, head):
    dots = np.zeros((96, width), np.uint8)
    dots[:, :24] = dots[:, -24:] = 1
    with Counter(scheduler, model=model) as counter:
        ink = ink_of(printed(counter, image(dots)).dots)
    assert ink.shape == (96 * head // width, head) and not ink[:, 30:-30].any()


def test_sixteen_grays_go_from_white_to_black(counter):
    data = base64.b64encode((b"\xff" * 32 + b"\x88" * 32 + b"\x00" * 32) * 64).decode()
    dots = printed(counter, f'<image width="192" height="64" mode="gray16">{data}</image>').dots
    black, gray, white = (dots[box_of(dots)[0]:][:64, x:x + 56].mean() for x in (4, 68, 132))
    assert black == 1 and 0.2 < gray < 0.8 and white == 0


def test_lines_and_pages_are_where_they_are_asked_for(counter):
    line = printed(counter, '<text align="right"/><hline x1="100" x2="299" style="thin"/>').dots
    assert box_of(line)[2:] == (100, 300)
    tall = printed(counter, '<vline-begin x="400"/><feed unit="90"/><vline-end x="400"/>').dots
    assert ink_of(tall).all() and len(ink_of(tall)) == 90 and abs(box_of(tall)[2] - 400) <= 1
    page = printed(counter, '<page><area x="0" y="0" width="400" height="200"/>'
                            '<rectangle x1="50" y1="10" x2="349" y2="189" style="thin"/>'
                            '<position x="100" y="100"/><text>Table 7</text></page>').dots
    assert np.allclose(ink_of(page).shape, (180, 300), atol=2)
    assert 50 <= box_of(ink_of(page)[5:-5, 5:-5])[2] + 5 <= 55


def test_a_command_is_sent_as_it_is_and_text_after_it_is_still_unicode(counter):
    printed(counter, "<command>1b40 1b7411 97a0a90a</command><text>Итого&#10;</text>")
    assert counter.lines() == [["Чай", "Итого"]]


def test_the_data_of_a_code_cannot_become_a_command(counter):
    pulse = r"\x1b\x70\x00\x32\x32"
    printed(counter, f'<text>Tea&#10;</text><barcode type="code128">{{B1{{x{pulse}</barcode>'
                     f'<barcode type="ean13">1{pulse}</barcode>')
    assert counter.paper().of("drawer") == []


def test_bad_xml_is_a_schema_error_and_prints_nothing(counter):
    good = "<text>Tea&#10;</text><pulse/>"
    bad = [envelope(good + elements) for elements in (
        "<text>unclosed", "<staple/>", '<text width="9"/>', '<cut type="sideways"/>', "loose text",
        '<image width="64" height="64">AAAA</image>', '<image height="1">AA==</image>',
        '<image width="8" height="1">A?==</image>', "<command>1b4</command>", "<page><cut/></page>",
        '<position x="1" y="1"/>', "<text><text/></text>", "<text>&#27;</text>", "<barcode/>",
        "<text>&secret;</text>", "<page><page/></page>")]
    bad += ["", "<html/>", '<!DOCTYPE a [<!ENTITY b "Tea">]>' + envelope("<text>&b;</text>")]
    for xml in bad:
        reply = counter.server.post_xml(xml)
        assert (reply.http, reply.success, reply.code) == (200, "false", "SchemaError"), xml
    assert "there is no type \"sideways\"" in counter.server.log
    assert counter.server.epos(good, "devid=local_display").code == "DeviceNotFound"
    assert counter.prints_only("Coffee") and counter.paper().of("drawer") == []


def test_an_empty_request_asks_for_the_status(counter):
    for fault in ("paper-low", "drawer-open"):
        counter.printer.set(fault)
    header = (f'<s:Header><parameter xmlns="{EPOS_NAMESPACE}"><devid>local_printer</devid>'
              "<printjobid>A&lt;1</printjobid></parameter></s:Header>")
    reply = counter.server.post_xml(envelope("", header))
    assert (reply.success, reply.status & ~PRINTED) == ("true", PAPER_LOW)
    assert reply.root.find(f".//{{{EPOS_NAMESPACE}}}printjobid").text == "A<1"
    assert counter.paper().pieces == []


@pytest.mark.parametrize("fault, code, bit", [("paper-out", "EPTR_REC_EMPTY", PAPER_OUT),
                                              ("cover-open", "EPTR_COVER_OPEN", COVER)])
def test_a_fault_cancels_the_job_so_that_the_retry_prints_once(counter, fault, code, bit):
    counter.printer.set(fault)
    for _ in range(2):
        reply = counter.server.epos("<text>Tea&#10;</text><cut/>")
        assert (reply.success, reply.code) == ("false", code)
        assert reply.status & (bit | OFFLINE | PRINTED) == bit | OFFLINE
    counter.wait_until_empty()
    counter.printer.clear(fault)
    reply = counter.server.epos("<text>Tea&#10;</text><cut/>")
    assert (reply.success, reply.status) == ("true", PRINTED | DRAWER_CLOSED)
    assert counter.lines() == [["Tea"]]


def test_a_printer_that_is_off_and_a_stopped_queue_have_their_codes(counter):
    counter.printer.stop()
    reply = counter.server.epos("<pulse/>")
    assert (reply.code, reply.status & 1) == ("EX_BADPORT", 1)
    counter.wait_until_empty()
    counter.scheduler.run("cupsdisable", counter.queue)
    reply = counter.server.epos("<pulse/>")
    assert (reply.code, reply.status >> 31) == ("EX_SPOOLER", 1)


def test_when_the_time_is_up_the_job_is_cancelled(counter):
    counter.hold_new_jobs()
    start = time.monotonic()
    reply = counter.server.epos("<text>Tea&#10;</text><cut/>", "timeout=1000")
    assert (reply.success, reply.code) == ("false", "EX_TIMEOUT") and time.monotonic() - start >= 1
    assert not counter.scheduler.run("lpstat", "-o", counter.queue)
    counter.hold_new_jobs(False)
    assert counter.prints_only("Coffee")


def test_a_queue_whose_ppd_has_no_filter_for_raw_jobs_still_gets_them_translated(counter):
    """As the PPDs of 0.1.0 have none."""
    ppd = counter.server.folder / "old.ppd"
    lines = build.ppd("th320").read_bytes().splitlines(keepends=True)
    ppd.write_bytes(b"".join(line for line in lines if b"vnd.cups-raw" not in line))
    counter.scheduler.run("lpadmin", "-p", counter.queue, "-P", ppd)
    counter.server.stop()
    counter.server = Server(counter.scheduler, counter.queue)
    printed(counter, "<text>Tea&#10;</text>")
    assert counter.server.send(b"\x1c." + receipt("Coffee") + CONFIRM, 1) == b"\0"
    assert counter.lines() == [["Tea"], ["Coffee"]]
