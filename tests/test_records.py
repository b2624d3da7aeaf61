"""escposctl info and journal, through cupsd to the virtual printer."""
import os
import re
import subprocess

import pytest

from rigs import build
from rigs.shop import shop_opener

open_shop = pytest.fixture(shop_opener)

# The Read column of the guides' table for 1D 49 40.
READS = set(bytes.fromhex("23 27 2b 2f 33 37 83 87 8b 8f 93 97 a3 a7 ab af b3"))
RECEIPT = b"one\ntwo\nthree\n\x1dVB\x18"


def known(report):
    return {name: value for name, value in report.items() if value is not None}


@pytest.mark.parametrize("model, link", [("a776", "tcp"), ("a760", "pty")])
def test_info_counts_what_was_printed_and_sends_only_reads(open_shop, model, link):
    shop = open_shop(model, link=link)
    shop.print(RECEIPT * 2)
    shop.run("micr")
    code, report = shop.json("info")
    assert code == 0 and set(report) - set(known(report)) == {"manufacturer"}
    assert (report["product"], report["serial_number"]) == (model.upper(), "0000012345")
    assert (report["cuts"], report["receipt_lines"], report["cheque_reads"]) == (2, 6, 1)
    assert (report["cheque_reader"], report["imager"]) == (True, False)
    assert set(b"".join(re.findall(rb"\x1dI@(.)", shop.printer.received(), re.S))) <= READS
    assert "nonvolatile" not in shop.printer.paper().kinds


def test_info_asks_a_generic_printer_in_epsons_way(open_shop):
    shop = open_shop("generic80")
    assert known(shop.json("info")[1]) == {
        "queue": shop.queue, "model": "generic80", "manufacturer": "Generic",
        "product": "ESC/POS 80 mm", "serial_number": "0000012345", "firmware": "1.00",
        "knife": True, "two_byte_fonts": False}
    assert b"\x1dI@" not in shop.printer.received() and shop.jobs("all") == []


@pytest.mark.plain
def test_a_query_that_is_ignored_costs_only_its_own_value(open_shop):
    shop = open_shop("th320")
    shop.printer.order("diagnostic 23")
    shop.printer.order("diagnostic 93 00004380")
    lines = shop.run("info").stdout.splitlines()
    assert {"serial number:      unknown", "firmware:           1.00",
            "cheque reader:      yes", "hours:              4380"} <= set(lines)


def test_a_one_way_link_gives_unknowns_and_no_word_on_the_journal(open_shop):
    shop = open_shop(settings="?status=off")
    assert set(known(shop.json("info")[1])) == {"queue", "model"}
    code, report = shop.json("journal", "on")
    assert (code, report["on"]) == (1, None)


def erase_at_a_terminal(shop, answer):
    master, terminal = os.openpty()
    os.write(master, answer)
    result = subprocess.run([build.BUILD / "escposctl", "journal", "-d", shop.queue, "erase"],
                            stdin=terminal, stdout=terminal, stderr=terminal,
                            env=shop.scheduler.env, timeout=300)
    os.close(terminal)
    os.close(master)
    return result.returncode


def test_the_journal_keeps_what_prints_while_it_is_on_until_it_is_erased(open_shop):
    shop = open_shop("b780")
    shop.print(b"before\n\x1dVB\x18")
    assert "empty" in shop.run("journal", "print").stderr
    assert shop.json("journal", "on")[1]["on"] is True
    shop.print(RECEIPT)
    code, report = shop.json("journal", "off")
    assert (code, report["on"]) == (0, False) and 0 < report["used_bytes"] < report["total_bytes"]
    shop.print(b"after\n\x1dVB\x18")

    assert "--yes" in shop.run("journal", "erase", check=False).stderr
    assert erase_at_a_terminal(shop, b"\n") == 1
    shop.run("journal", "print")
    pieces = shop.printer.paper().pieces
    assert len(pieces) == 4 and pieces[-1].cut and pieces[-1].text == ["one", "two", "three"]
    assert erase_at_a_terminal(shop, b"y\n") == 0
    assert shop.json("journal")[1]["used_bytes"] == 0
