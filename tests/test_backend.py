"""The escpos backend under a real scheduler, with the virtual printer on TCP or a pty."""
import contextlib
import socket

import pytest

from rigs import build, paper, raster
from rigs.receipts import texture
from rigs.scheduler import wait_until
from rigs.till import (RAW_RECEIPT, Receipt, Till, backend_exits, completed, has_begun_then_printed,
                       has_printed, pieces)

both_links = pytest.mark.parametrize("link", ["tcp", "pty"])
SHORT, LONG = Receipt(40, seed=1), Receipt(3000, seed=2)
FORM = raster.write(raster.bitmap(texture(100, 400)))
ON_A_SLIP = ["-o", "InputSlot=Slip"]
CONFIRM = b"\x1dr\x01"
UNKNOWN_COMMAND = b"\x1b\x01"


@pytest.fixture
def open_till(scheduler):
    with contextlib.ExitStack() as stack:
        yield lambda *args, **keywords: stack.enter_context(Till(scheduler, *args, **keywords))


def has_moved_paper(till):
    return any(command.classes & {"print", "feed", "cut"}
               for command in paper.commands(till.printer.received()))


@pytest.mark.parametrize("link, model, query, confirm", [
    ("tcp", "a776", "1D 04", CONFIRM), ("pty", "th320", "1D 04", CONFIRM),
    ("tcp", "generic80", "10 04", b"\x1d(H")])
def test_a_job_is_sent_unchanged_but_for_whole_queries_in_the_models_form(open_till, link, model,
                                                                          query, confirm):
    till = open_till(link, model, speed=500)
    receipt = Receipt(1200)
    till.print(SHORT)
    learning = len(till.printer.received())
    job = till.print(receipt)
    assert has_printed(till.printer, SHORT, receipt) and till.reasons == set()
    sent = paper.commands(till.printer.received()[learning:], model)
    assert {command.code for command in sent if "realtime" in command.classes} == {query}
    assert [c.raw for c in sent if "realtime" not in c.classes][-1].startswith(confirm)
    own = (query, "1D 72", "1D 61", "1D 49", "1D 28 48", "1B 3D", "1F 7A")
    assert (b"".join(c.raw for c in sent if c.code not in own)
            == build.run_filter("rastertoescpos", receipt.document, model).stdout)
    assert job.attributes["job-media-progress"] == 100


@both_links
def test_a_job_that_the_printer_has_taken_is_not_complete_until_it_has_printed(open_till, link):
    till = open_till(link)
    till.printer.set("stalled", after_printing=500)
    job = till.submit(SHORT)
    wait_until(lambda: till.printer.received().count(CONFIRM) >= 3, "it to ask a second time")
    assert job.state == "processing" and pieces(till.printer) == []
    till.printer.clear("stalled")
    completed(job)
    assert has_printed(till.printer, SHORT)


@pytest.mark.parametrize("model, fault, reason, words", [
    ("a776", "paper-out", "media-empty", "out of paper"),
    ("a776", "cover-open", "cover-open", "cover is open"),
    ("a776", "overheated", "other", "too hot"),
    ("generic80", "paper-out", "media-empty", "out of paper"),
    ("generic80", "cover-open", "cover-open", "cover is open")])
def test_a_job_waits_in_cups_until_a_fault_is_cleared(open_till, model, fault, reason, words):
    till = open_till("tcp", model)
    till.printer.set(fault)
    job = till.submit(SHORT)
    till.wait_for(reason, words)
    assert till.reasons == {reason} and not has_moved_paper(till)
    wait_until(lambda: words in till.scheduler.run("lpstat", "-p", till.queue), "lpstat to say so")
    till.printer.clear(fault)
    completed(job)
    assert has_printed(till.printer, SHORT) and till.reasons == set()
    assert words not in till.attribute("printer-state-message")


def test_a_job_cancelled_while_it_waits_leaves_no_trace(open_till):
    till = open_till()
    till.printer.set("paper-out")
    job = till.submit(LONG, "-o", "CashDrawer=Drawer1Before")
    till.wait_for("media-empty")
    till.cancel(job)
    till.printer.clear("paper-out")
    till.print(SHORT)
    assert has_printed(till.printer, SHORT) and till.printer.paper().of("drawer") == []


def test_low_paper_is_a_warning_that_stays_until_a_job_finds_a_new_roll(open_till):
    till = open_till()
    till.printer.set("paper-low")
    till.print(SHORT)
    assert till.reasons == {"media-low-warning"}
    till.printer.clear("paper-low")
    till.print(SHORT)
    assert till.reasons == set()


@pytest.mark.parametrize("link, model, fault, reason, keywords", [
    ("tcp", "a776", "paper-out", "media-empty", {}),
    ("tcp", "generic80", "cover-open", "cover-open", {}),
    ("pty", "a776", "cover-open", "cover-open", {})])
def test_a_fault_in_mid_job_loses_and_doubles_nothing(open_till, link, model, fault, reason,
                                                      keywords):
    till = open_till(link, model, **keywords)
    till.printer.set(fault, after_printing=20000)
    job = till.submit(LONG)
    till.wait_for(reason)
    till.printer.clear(fault)
    completed(job)
    assert has_printed(till.printer, LONG) and till.reasons == set()
    assert len(backend_exits(job)) == 1


@pytest.mark.parametrize("fault, after", [("knife-jam", 1000), ("slip-jam", None)])
def test_a_jam_is_over_once_the_cover_has_been_opened_and_closed(open_till, fault, after):
    till = open_till()
    till.printer.set(fault, after_printing=after)
    job = till.submit(SHORT)
    till.wait_for("media-jam", "jammed")
    till.printer.set("cover-open")
    till.wait_for("cover-open")
    till.printer.clear(fault)
    till.printer.clear("cover-open")
    completed(job)
    assert has_printed(till.printer, SHORT) and till.reasons == set()


@both_links
def test_a_job_waits_for_a_printer_that_is_not_plugged_in(open_till, link):
    till = open_till(link)
    till.printer.set("unplugged")
    job = till.submit(SHORT)
    till.wait_for("offline-report", "Check that it is")
    assert "connecting-to-device" in till.reasons
    till.printer.clear("unplugged")
    completed(job)
    assert has_printed(till.printer, SHORT) and till.reasons == set()


def test_a_network_printer_that_never_answers_still_prints_with_a_warning(open_till):
    till = open_till()
    till.printer.set("mute")
    job = till.print(SHORT)
    till.printer.wait_for("piece")
    assert has_printed(till.printer, SHORT)
    assert "status is unavailable" in job.attributes["job-printer-state-message"]
    assert job.attributes["job-media-progress"] == 0


@both_links
def test_status_off_sends_the_job_and_nothing_else(open_till, link):
    till = open_till(link, settings="?status=off")
    till.print(RAW_RECEIPT)
    till.printer.wait_idle(len(RAW_RECEIPT))
    assert till.printer.received() == RAW_RECEIPT


def test_a_printer_that_has_answered_before_is_not_taken_for_mute_when_switched_off(open_till):
    till = open_till("pty")
    till.print(SHORT)
    till.printer.set("power-off")
    job = till.submit(SHORT)
    till.wait_for("offline-report", "does not respond")
    till.printer.clear("power-off")
    completed(job)
    assert has_printed(till.printer, SHORT, SHORT) and "unavailable" not in job.log


def test_a_printer_busy_with_another_host_is_not_taken_for_mute(open_till):
    till = open_till()
    with socket.create_connection(till.printer.address):
        job = till.submit(SHORT)
        till.wait_for("offline-report", "busy")
    completed(job)
    assert has_printed(till.printer, SHORT) and till.printer.received().endswith(CONFIRM)


def test_nothing_goes_inside_a_raw_job_that_cannot_be_parsed(open_till):
    till = open_till(speed=300)
    job = b"\x1b@" + UNKNOWN_COMMAND + b"A line of text\n" * 100 + b"\x1dVB\x18"
    till.printer.set("paper-out", after_printing=1000)
    submitted = till.submit(job)
    till.wait_for("media-empty")
    till.printer.clear("paper-out")
    completed(submitted)
    assert job in till.printer.received()
    assert till.printer.paper().text == ["A line of text"] * 100


def test_a_raw_file_is_printed_once_for_each_copy(open_till):
    till = open_till()
    job = till.print(RAW_RECEIPT, "-n", 3)
    assert [piece.text for piece in pieces(till.printer)] == [["Thank you"]] * 3
    assert job.attributes["job-media-sheets-completed"] == 3


def test_copies_that_a_filter_has_made_are_not_made_again(open_till):
    till = open_till()
    till.print(SHORT, "-n", 2)
    assert has_printed(till.printer, SHORT, SHORT)


def test_a_raw_job_that_ends_inside_a_command_does_not_spoil_the_next(open_till):
    till = open_till()
    job = till.print(b"\x1d\x82\xff")
    till.print(RAW_RECEIPT)
    assert "ends inside a command" in job.log and pieces(till.printer)[0].text == ["Thank you"]


@both_links
def test_a_cancel_stops_soon_and_cuts_and_opens_no_drawer(open_till, link):
    till = open_till(link)
    till.printer.set("stalled", after_printing=10000)
    job = till.submit(LONG, "-o", "CashDrawer=Drawer1After")
    till.printer.wait_for("fault")
    till.scheduler.run("cancel", job.id)
    till.printer.clear("stalled")
    till.print(SHORT)
    stub, whole = pieces(till.printer)
    assert stub.cut and LONG.is_begun_in(stub) and SHORT.is_whole_in(whole)
    assert len(stub.dots) < 700  # 135 rows were printed, and the buffers hold up to 500
    assert till.printer.paper().of("drawer") == []


@both_links
def test_the_job_after_one_cancelled_for_want_of_paper_comes_out_clean(open_till, link):
    till = open_till(link)
    till.printer.set("paper-out", after_printing=10000)
    job = till.submit(LONG)
    till.wait_for("media-empty")
    till.cancel(job)
    till.printer.clear("paper-out")
    till.print(SHORT)
    assert has_begun_then_printed(till.printer, LONG, SHORT)


@both_links
def test_a_slip_job_asks_for_its_form(open_till, link):
    till = open_till(link)
    till.printer.set("no-form")
    job = till.scheduler.submit(till.queue, FORM, *ON_A_SLIP)
    till.wait_for("media-needed", "Insert the form")
    till.printer.clear("no-form")
    completed(job)
    assert [piece.station for piece in pieces(till.printer)] == ["slip"]
    assert till.reasons == set()


@both_links
def test_a_cancel_abandons_the_wait_for_a_form(open_till, link):
    till = open_till(link)
    till.printer.set("no-form")
    job = till.scheduler.submit(till.queue, FORM, *ON_A_SLIP)
    till.wait_for("media-needed")
    till.cancel(job)
    assert till.reasons == set() and len(till.printer.paper().of("emptied")) == 1
    till.print(SHORT)
    assert has_printed(till.printer, SHORT)


@both_links
@pytest.mark.parametrize("fault", ["unplugged", "power-off"])
def test_an_interrupted_job_is_printed_again_and_opens_the_drawer_once(open_till, link, fault):
    till = open_till(link)
    till.printer.set(fault, after=10000)
    job = till.submit(LONG, "-o", "CashDrawer=Drawer1Before")
    till.wait_for("offline-report")
    till.printer.clear(fault)
    completed(job)
    *stubs, whole = pieces(till.printer)
    assert LONG.is_reprinted_in(whole) and stubs and all(map(LONG.is_begun_in, stubs))
    assert len(till.printer.paper().of("drawer")) == 1 and till.reasons == set()


@pytest.mark.parametrize("fault, reason", [("paper-out", "media-empty"), ("stalled", None)])
def test_a_power_cut_behind_serial_flow_control_is_not_missed(open_till, fault, reason):
    till = open_till("pty", xonxoff=True, settings="?flow=soft", buffer=1024)
    till.printer.set(fault, after_printing=1000)
    job = till.submit(SHORT)
    if reason:
        till.wait_for(reason)
    wait_until(lambda: till.printer.received().count(CONFIRM) > 1, "it to ask")
    till.printer.set("power-off")
    till.printer.clear(fault)
    if not reason:
        till.wait_for("offline-report")
    till.printer.clear("power-off")
    completed(job)
    assert SHORT.is_reprinted_in(till.printer.paper().pieces[-1])


def test_a_raw_job_that_cannot_be_parsed_is_not_lost_in_a_power_cut(open_till):
    till = open_till("pty")
    till.printer.set("power-off", after=100)
    job = till.submit(UNKNOWN_COMMAND + b"A line\n" * 50 + RAW_RECEIPT)
    till.wait_for("offline-report")
    till.printer.clear("power-off")
    completed(job)
    assert till.printer.paper().text[-1] == "Thank you"


def test_two_queues_take_turns_at_one_printer(open_till):
    till = open_till("pty")
    till.printer.set("paper-out", after_printing=10000)
    first = till.submit(LONG)
    till.wait_for("media-empty")
    other = till.scheduler.add_queue("a776", uri=till.printer.uri)
    second = till.scheduler.submit(other, SHORT.document)
    wait_until(lambda: "Waiting for another queue" in second.log, "the second queue to wait")
    till.printer.clear("paper-out")
    completed(first), completed(second)
    assert has_printed(till.printer, LONG, SHORT)


@pytest.mark.parametrize("fault", ["paper-out", "unplugged"])
def test_a_job_for_a_class_moves_on_to_the_printer_that_can_print(open_till, scheduler, fault):
    tills = [open_till(), open_till()]
    name = f"class-{tills[0].queue}"
    for till in tills:
        scheduler.run("lpadmin", "-p", till.queue, "-c", name)
    scheduler.run("lpadmin", "-p", name, "-E")
    tills[0].printer.set(fault)
    # CUPS takes the members in turn, so one of the two jobs meets the fault first.
    jobs = [completed(scheduler.submit(name, SHORT.document)) for _ in tills]
    assert max(len(backend_exits(job)) for job in jobs) > 1
    assert has_printed(tills[0].printer) and has_printed(tills[1].printer, SHORT, SHORT)
    tills[0].printer.clear(fault)
    tills[0].print(SHORT)


@pytest.mark.parametrize("document", [SHORT.document, b"Thank you\n",
                                      build.SAMPLES / "short-80x45.pdf",
                                      build.SAMPLES / "wide-576x160.png"],
                         ids=["raster", "text", "pdf", "png"])
def test_the_filters_work_with_the_stock_socket_backend(open_till, scheduler, document):
    till = open_till()
    uri = "socket://{}:{}/?snmp=false".format(*till.printer.address)
    scheduler.print(scheduler.add_queue("a776", uri=uri), document)
    till.printer.wait_for("piece")
    assert till.printer.received() == scheduler.print(scheduler.add_queue("a776"), document).printed
    assert [piece.cut for piece in pieces(till.printer)] == [True]
