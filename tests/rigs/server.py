"""escpos-server on loopback ports of the system's choosing, and the clients that talk to it."""
import contextlib
import http.client
import json
import re
import socket
import ssl
import subprocess
import tempfile
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from types import SimpleNamespace

from rigs import build
from rigs.scheduler import wait_until
from rigs.till import Till

PATIENCE = 120
EPOS_PATH = "/cgi-bin/epos/service.cgi"
EPOS_NAMESPACE = "http://www.epson-pos.com/schemas/2011/03/epos-print"
SOAP_NAMESPACE = "http://schemas.xmlsoap.org/soap/envelope/"
CUT = b"\x1dVB\x00"
CONFIRM = b"\x1dr\x01"


def envelope(elements, header=""):
    return (f'<s:Envelope xmlns:s="{SOAP_NAMESPACE}">{header}<s:Body>'
            f'<epos-print xmlns="{EPOS_NAMESPACE}">{elements}</epos-print></s:Body></s:Envelope>')


def receipt(text):
    return b"\x1b@" + text.encode() + b"\n" + CUT


def receive(connection, size):
    """That many bytes, or fewer if the connection ends."""
    data = b""
    with contextlib.suppress(ConnectionResetError):
        while len(data) < size and (more := connection.recv(size - len(data))):
            data += more
    return data


class Server:
    """Use in a with statement. `folder` holds its pty, its spool and its log."""

    def __init__(self, scheduler, queue, *flags, folder=None, certificate=None):
        self.folder = Path(folder or tempfile.mkdtemp(dir=scheduler.root))
        self.pty, self.certificate = self.folder / "tty", certificate
        args = [build.BUILD / "escpos-server", "--queue", queue, "--raw", 0, "--http", 0,
                "--pty", self.pty, "--spool", self.folder / "spool", *flags]
        with open(self.folder / "log", "ab") as log:
            self.process = subprocess.Popen(list(map(str, args)), env=scheduler.env, text=True,
                                            stdout=subprocess.PIPE, stderr=log)
        said = "".join(self.process.stdout.readline() for _ in range(4))
        assert "Serving" in said, self.log
        self.raw_port, self.http_port = map(int, re.findall(r":(\d+)/?$", said, re.MULTILINE))
        self.url = f"{'https' if certificate else 'http'}://127.0.0.1:{self.http_port}"

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()

    def stop(self):
        if self.process.returncode is None:
            self.process.terminate()
            self.process.communicate(timeout=PATIENCE)
            assert self.process.returncode == 0, self.log

    def kill(self):
        self.process.kill()
        self.process.communicate()

    @property
    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def wait_for_log(self, words):
        wait_until(lambda: words in self.log, repr(words))

    def connect(self, port=None, source="127.0.0.1"):
        return socket.create_connection(("127.0.0.1", port or self.raw_port), PATIENCE, (source, 0))

    def send(self, data, answer_size=0):
        """On a connection of its own to the raw port."""
        with self.connect() as connection:
            connection.sendall(data)
            return receive(connection, answer_size)

    def request(self, method, path, body=None, **headers):
        """In the names of headers, _ stands for -."""
        if self.certificate:
            context = ssl.create_default_context(cafile=self.certificate)
            client = http.client.HTTPSConnection("127.0.0.1", self.http_port, timeout=PATIENCE,
                                                 context=context)
        else:
            client = http.client.HTTPConnection("127.0.0.1", self.http_port, timeout=PATIENCE)
        with contextlib.closing(client):
            client.request(method, path, body.encode() if isinstance(body, str) else body,
                           {name.replace("_", "-"): value for name, value in headers.items()})
            reply = client.getresponse()
            return SimpleNamespace(status=reply.status, headers=reply.headers,
                                   text=reply.read().decode())

    def print(self, body, query="", **headers):
        """The JSON reply, with the HTTP status as `http`."""
        reply = self.request("POST", f"/print?{query}", body, **headers)
        return SimpleNamespace(http=reply.status, **json.loads(reply.text))

    def status(self):
        return json.loads(self.request("GET", "/status").text)

    def post_xml(self, xml, query="devid=local_printer"):
        reply = self.request("POST", f"{EPOS_PATH}?{query}", xml)
        root = ElementTree.fromstring(reply.text)
        found = root.find(f"{{{SOAP_NAMESPACE}}}Body/{{{EPOS_NAMESPACE}}}response")
        return SimpleNamespace(http=reply.status, success=found.get("success"), root=root,
                               code=found.get("code"), status=int(found.get("status")))

    def epos(self, elements, query="devid=local_printer"):
        return self.post_xml(envelope(elements), query)


class Counter(Till):
    """A server in front of a queue with a live virtual printer."""

    def __init__(self, scheduler, *flags, **printer):
        super().__init__(scheduler, **printer)
        self.server = Server(scheduler, self.queue, *flags)

    def __exit__(self, *exception):
        try:
            self.server.stop()
        finally:
            super().__exit__(*exception)

    def paper(self):
        paper = self.printer.paper()
        assert paper.garbage == []
        return paper

    def lines(self):
        """The text of each piece of paper."""
        return [[line.strip() for line in piece.text if line.strip()]
                for piece in self.paper().pieces]

    def wait_for_pieces(self, count):
        self.printer.wait_for("piece", count)
        return self.lines()

    def hold_new_jobs(self, held=True):
        self.scheduler.run("lpadmin", "-p", self.queue, "-o",
                           f"job-hold-until-default={'indefinite' if held else 'no-hold'}")

    def wait_until_empty(self):
        wait_until(lambda: not self.scheduler.run("lpstat", "-o", self.queue)
                   and self.attribute("printer-state") != 4, "the queue to be empty")

    def prints_only(self, text):
        """Whatever was still on its way would print before this job."""
        assert self.server.print(receipt(text)).outcome == "printed"
        return self.lines() == [[text]]
