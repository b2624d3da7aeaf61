"""escposctl micr with --endorse and --face, through cupsd to the virtual printer."""
import json

import numpy as np
import pytest
from PIL import Image

from rigs import release
from rigs.scheduler import wait_until
from rigs.shop import shop_opener

open_shop = pytest.fixture(shop_opener)

LINE = ")021000021) 7391028465( 0567"
READ = {"result": "read", "line": "T021000021T 7391028465U 0567", "routing": "021000021",
        "routing_valid": True, "account": "7391028465", "cheque": "0567", "amount": None,
        "endorsed": True, "face_printed": True, "message": None}


@pytest.fixture
def sides(tmp_path):
    """Both are upright text, which the virtual printer's log shows as words."""
    (tmp_path / "back.txt").write_text("FOR DEPOSIT ONLY\n")
    (tmp_path / "face.txt").write_text("Pay Corner Market\n")
    return ["--endorse", tmp_path / "back.txt", "--face", tmp_path / "face.txt",
            "-o", "media=2.75x6"]


def printed(shop):
    return [line.strip() for line in shop.printer.paper().text]


def handling(shop):
    return [kind for kind in shop.printer.paper().kinds if kind in ("text", "flip", "eject")]


def assert_back_on_the_receipt(shop):
    shop.print(b"cash\n\x1dVB\x18")
    last = shop.printer.paper().pieces[-1]
    assert (last.station, last.text) == ("receipt", ["cash"])


@pytest.mark.parametrize("model, link, read, turn", [
    ("a776", "tcp", "1b7701", "eject"), ("b780", "tcp", "1b7702", "eject"),
    ("a760", "pty", "1b7701", "flip"), ("th420", "tcp", "1b7701", "flip")])
def test_a_cheque_is_read_endorsed_and_given_its_face(open_shop, sides, model, link, read, turn):
    shop = open_shop(model, link=link)
    shop.printer.cheque(LINE)
    assert shop.json("micr", *sides) == (0, READ)
    assert printed(shop) == ["FOR DEPOSIT ONLY", "Pay Corner Market"]
    assert handling(shop) == ["text", turn, "text", "eject"]
    assert shop.printer.executed().count(bytes.fromhex(read)) == 1


def test_the_face_waits_until_the_cheque_has_been_taken_out(open_shop, sides):
    shop = open_shop("th320")
    shop.printer.set("form-left")
    micr = shop.start("micr", "-t", "120", *sides)
    assert any("again face up" in line for line in micr.stderr)
    asked = shop.printer.executed().count(bytes.fromhex("1d7201"))
    wait_until(lambda: shop.printer.executed().count(bytes.fromhex("1d7201")) > asked + 2, "polls")
    assert printed(shop) == ["FOR DEPOSIT ONLY"]
    shop.printer.clear("form-left")
    assert micr.communicate()[0] == "T123456780T 1234567U 0101\n" and micr.returncode == 0
    assert printed(shop) == ["FOR DEPOSIT ONLY", "Pay Corner Market"]


def test_a_picture_and_lengthwise_text_print_as_a_released_queue_would(open_shop, tmp_path):
    shop = open_shop()
    shop.scheduler.run("lpadmin", "-p", shop.queue, "-P", release.ppd("a776", tmp_path))
    shop.scheduler.run("lpadmin", "-p", shop.queue, "-o", "SlipOffsetY-default=10mm")
    Image.new("1", (200, 40)).save(tmp_path / "stamp.png", dpi=(100, 100))
    (tmp_path / "face.receipt").write_text("Corner Market | 12.50\n")
    shop.run("micr", "--endorse", tmp_path / "stamp.png", "--face", tmp_path / "face.receipt")
    for name, size in [("stamp.png", "2.75x6"), ("face.receipt", "2.75x6Rotated")]:
        shop.scheduler.print(shop.queue, tmp_path / name, "-o", f"PageSize={size}")
    forms = shop.printer.paper().forms
    assert len(forms) == 4 and all(form.any() for form in forms)
    assert np.array_equal(forms[0], forms[2]) and np.array_equal(forms[1], forms[3])


@pytest.mark.parametrize("status, line, result, valid", [
    (1, ")02100?021) 1(", "misread", None), (4, "", "blank", None),
    (0, ")021000012) 1(", "read", False)])
def test_nothing_is_printed_after_a_bad_read(open_shop, sides, status, line, result, valid):
    shop = open_shop("th420")
    shop.printer.cheque(line, status)
    code, report = shop.json("micr", *sides)
    assert (code, report["result"], report["routing_valid"]) == (3, result, valid)
    assert report["message"] and not report["endorsed"] and not report["face_printed"]
    assert handling(shop) == ["eject"] and shop.jobs() == []
    assert_back_on_the_receipt(shop)


@pytest.mark.parametrize("code, words", [("06", "too short"), ("0D", "motor"), ("1F", "stuck")])
def test_a_failed_flip_is_explained_and_the_face_is_not_printed(open_shop, sides, code, words):
    shop = open_shop("a760")
    shop.printer.order(f"flip {code}")
    status, report = shop.json("micr", *sides)
    assert (status, report["endorsed"], report["face_printed"]) == (3, True, False)
    assert words in report["message"] and handling(shop) == ["text", "eject"]
    assert_back_on_the_receipt(shop)


def test_a_cancel_between_the_sides_leaves_the_receipt_selected(open_shop, sides):
    shop = open_shop()
    shop.printer.set("form-left")
    micr = shop.start("micr", "-t", "120", *sides)
    assert any("again face up" in line for line in micr.stderr)
    shop.printer.set("no-form")
    shop.printer.clear("form-left")
    shop.wait_for("media-needed")
    micr.terminate()
    assert "cancelled" in micr.communicate()[1] and micr.returncode == 1
    assert_back_on_the_receipt(shop)
    assert printed(shop) == ["FOR DEPOSIT ONLY", "cash"]


def test_a_jam_and_a_cancel_in_the_endorsement_hand_the_cheque_back(open_shop, sides):
    shop = open_shop("th420")
    sides[1].write_text("FOR DEPOSIT ONLY\n" * 30)
    shop.printer.set("slip-jam", after_printing=900)  # of some 1,500 bytes
    micr = shop.start("micr", "-t", "120", "--json", *sides)
    shop.wait_for("media-jam")
    micr.terminate()
    report = json.loads(micr.communicate()[0])
    assert (micr.returncode, report["endorsed"], report["face_printed"]) == (1, False, False)
    shop.printer.clear("slip-jam")
    shop.printer.set("cover-open")
    shop.printer.clear("cover-open")
    assert_back_on_the_receipt(shop)
    assert "eject" in handling(shop) and "Pay Corner Market" not in printed(shop)


def test_a_printer_without_a_reader_is_not_told_to_read(open_shop):
    shop = open_shop()
    shop.printer.set("no-reader")
    result = shop.run("micr", check=False)
    assert result.returncode == 1 and "no cheque reader" in result.stderr
    assert b"\x1bw" not in shop.printer.received() and shop.jobs() == []


def test_a_file_that_does_not_suit_is_refused_before_the_cheque_is_asked_for(open_shop, tmp_path):
    shop = open_shop()
    (tmp_path / "two.txt").write_text("one\n\ftwo\n")
    for name, cause in [("two.txt", "more than one form"), ("absent.txt", "No such file")]:
        result = shop.run("micr", "--endorse", tmp_path / name, check=False)
        assert result.returncode == 1 and cause in result.stderr
    assert b"\x1bw" not in shop.printer.received()


def test_a_plain_read_keeps_standard_output_for_the_line(open_shop):
    shop = open_shop()
    shop.printer.cheque(LINE)
    result = shop.run("micr")
    assert result.stdout == READ["line"] + "\n"
    assert result.stderr.splitlines()[-3:] == [
        "routing: 021000021 (check digit right)", "account: 7391028465", "cheque:  0567"]
