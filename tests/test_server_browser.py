"""escpos-server with a real Chromium."""
import contextlib
import functools
import http.server
import json
import os
import select
import subprocess
import threading
from urllib.parse import quote

import pytest

from rigs import build
from rigs.scheduler import wait_until
from rigs.server import EPOS_PATH, PATIENCE, Counter, envelope

pytestmark = pytest.mark.plain


class Chromium:
    """One tab, driven by the DevTools protocol over a pair of pipes."""

    def __init__(self, folder):
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server",
                 "--remote-debugging-pipe", f"--user-data-dir={folder}"]
        flags += ["--no-sandbox"] * (os.geteuid() == 0)
        with_pipes = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh"]
        self.process = subprocess.Popen([*with_pipes, build.tool("chromium"), *flags],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.unread, self.calls, self.session = b"", 0, {}
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)

    def close(self):
        self.process.terminate()
        self.process.communicate()

    def call(self, method, **params):
        self.calls += 1
        message = {"id": self.calls, "method": method, "params": params, **self.session}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                assert select.select([self.process.stdout], [], [], PATIENCE)[0], method
                self.unread += (more := self.process.stdout.read(1 << 16))
                assert more, "Chromium has ended"
            reply, self.unread = self.unread.split(b"\0", 1)
            if json.loads(reply).get("id") == self.calls:
                return json.loads(reply).get("result", {})

    def run(self, script):
        """None if the script throws, or the page goes away under it."""
        reply = self.call("Runtime.evaluate", expression=script, awaitPromise=True,
                          returnByValue=True)
        return reply.get("result", {}).get("value")

    def open(self, url):
        self.call("Page.navigate", url=url)
        loaded = "document.readyState == 'complete' && location.href"
        wait_until(lambda: self.run(loaded) == url, url)

    def text(self, selector):
        return self.run(f"document.querySelector({selector!r}).innerText") or ""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with contextlib.closing(Chromium(tmp_path_factory.mktemp("chromium"))) as running:
        yield running


@contextlib.contextmanager
def site(folder):
    """The origin of a web till on another loopback port."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def post(browser, url, body, **options):
    arguments = json.dumps({"method": "POST", "body": body, **options})
    return browser.run(f"fetch({url!r}, {arguments}).then(reply => reply.text(), () => 'blocked')")


def test_a_page_from_another_origin_prints_only_if_it_is_allowed(scheduler, browser, tmp_path):
    as_epsons_sdk = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": '""',
                     "If-Modified-Since": "Thu, 01 Jan 1970 00:00:00 GMT"}
    with site(tmp_path) as till, site(tmp_path) as stranger, \
            Counter(scheduler, "--allow-origin", till) as counter:
        url = counter.server.url
        theft = envelope("<text>Stranger&#10;</text><pulse/><cut/>")
        browser.open(stranger + "/")
        assert post(browser, url + EPOS_PATH, theft) == "blocked"
        assert post(browser, url + EPOS_PATH, theft, headers=as_epsons_sdk) == "blocked"
        post(browser, url + "/print", "Stranger\n", mode="no-cors")
        post(browser, f"http://127.0.0.1:{counter.server.raw_port}/", "\x1bp\x00\x32\x32",
             mode="no-cors")
        assert counter.server.log.count(f"--allow-origin {stranger} ") == 3
        assert "began like HTTP" in counter.server.log

        browser.open(till + "/")
        for name, headers in [("Odoo", {}), ("SDK", as_epsons_sdk)]:
            xml = envelope(f"<text>{name}&#10;</text><cut/>")
            assert 'success="true"' in post(browser, url + EPOS_PATH, xml, headers=headers)
        assert json.loads(post(browser, url + "/print", "Own page\n"))["outcome"] == "printed"
        assert counter.lines() == [["Odoo"], ["SDK"], ["Own page"]]
        assert counter.paper().of("drawer") == []


def test_the_page_shows_state_jobs_and_addresses_and_its_button_prints(scheduler, browser):
    name = "<img src=x onerror=alert(1)> & 'co'"
    with Counter(scheduler) as counter:
        server = counter.server
        server.print("Tea\n", "title=" + quote(name))
        browser.open(server.url + "/")
        assert (browser.text("#state"), browser.text("#paper")) == ("Ready", "ok")
        assert name in browser.text("#jobs") and "Printed" in browser.text("#jobs")
        assert f"127.0.0.1:{server.raw_port}" in browser.text("#addresses")
        assert server.url + EPOS_PATH in browser.text("#addresses")
        assert browser.run("document.images.length + document.scripts.length + "
                           "performance.getEntriesByType('resource').length") == 0

        browser.run("document.querySelector('button').click()")
        wait_until(lambda: "Test receipt" in browser.text("#jobs"), "the test receipt")
        assert counter.lines()[1][0] == "TEST RECEIPT"

        counter.printer.set("paper-out")
        wait_until(lambda: server.status()["paper"] == "out", "paper out")
        browser.open(server.url + "/?again")
        assert "out of paper" in browser.text("#message")
        browser.open("about:blank")
