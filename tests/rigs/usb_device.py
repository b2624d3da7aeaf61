"""A full-speed USB printer for rigs.guest, speaking QEMU's usbredir protocol. What it is sent goes
on to a TCP address, and what comes from there is its reply. Unlike a kernel gadget it can have any
descriptors, halt an endpoint in mid-transfer and be unplugged between two packets."""
import collections
import select
import socket
import struct
import threading

(HELLO, CONNECT, INTERFACES, ENDPOINTS, SET_CONFIGURATION, GET_CONFIGURATION, CONFIGURATION,
 SET_ALTERNATE, GET_ALTERNATE, ALTERNATE) = 0, 1, 4, 5, 6, 7, 8, 9, 10, 11
CANCEL, CONTROL, BULK = 21, 100, 101
SUCCESS, CANCELLED, STALL = 0, 1, 4
HEADER = struct.Struct("<III")
CONTROL_HEADER = struct.Struct("<BBBBHHH")
BULK_HEADER = struct.Struct("<BBHI")
PACKET_SIZE = 64
PRINTER_CLASS, VENDOR_CLASS = 7, 0xff
EPSON_TM = 0x04b8, 0x0202

Setting = collections.namedtuple("Setting", "interface alternate kind protocol endpoints")
PLAIN = [Setting(0, 0, PRINTER_CLASS, 2, (0x01, 0x82))]
ONE_WAY = [Setting(0, 0, PRINTER_CLASS, 1, (0x01,))]
NATIVE = [Setting(0, 0, VENDOR_CLASS, 0, (0x01, 0x82))]
COMPOSITE = [Setting(0, 0, VENDOR_CLASS, 0, (0x01, 0x82)),
             Setting(1, 0, PRINTER_CLASS, 1, (0x05,)),
             Setting(1, 1, PRINTER_CLASS, 2, (0x84, 0x03))]


def configuration_descriptor(settings):
    body = b""
    for setting in settings:
        body += bytes([9, 4, setting.interface, setting.alternate, len(setting.endpoints),
                       setting.kind, 1, setting.protocol, 0])
        for address in setting.endpoints:
            body += struct.pack("<BBBBHB", 7, 5, address, 2, PACKET_SIZE, 0)
    return struct.pack("<BBHBBBBB", 9, 2, 9 + len(body), settings[-1].interface + 1, 1, 0, 0xc0,
                       1) + body


class UsbDevice(threading.Thread):
    """Plugged in for the length of a with statement. `halt_at` and `unplug_at` count the bytes
    received. With `empty_reads`, it answers a read at once even if it has nothing. It halts
    the IN endpoint at the next `read_halts` reads."""

    def __init__(self, port_socket, address=None, ids=(0x0aa7, 0x0306), serial="", name="Printer",
                 device_id="", settings=PLAIN, empty_reads=False):
        super().__init__(daemon=True)
        self.port_socket, self.address = port_socket, address
        self.ids, self.settings = ids, settings
        self.strings = ["\u0409", name, serial]
        self.device_id, self.empty_reads = device_id.encode(), empty_reads
        self.halt_at = self.unplug_at = float("inf")
        self.halts = self.resets = self.read_halts = 0
        self.halted = False
        self.received = bytearray()
        self.replies = bytearray()
        self.reads, self.writes = {}, {}
        self.alternates = collections.defaultdict(int)

    def __enter__(self):
        self.printer = socket.create_connection(self.address) if self.address else None
        if self.printer:  # a stopped printer must soon stop the host
            self.printer.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1)
            self.printer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.host = socket.socket(socket.AF_UNIX)
        self.host.connect(str(self.port_socket))
        self.send(HELLO, 0, b"printer".ljust(68, b"\0"))
        self.describe_interfaces()
        self.send(CONNECT, 0, struct.pack("<BBBBHH", 1, 0, 0, 0, *self.ids))
        self.start()
        return self

    def __exit__(self, *exception):
        self.host.shutdown(socket.SHUT_RDWR)
        self.join()
        self.host.close()
        if self.printer:
            self.printer.close()

    def send(self, kind, number, body):
        self.host.sendall(HEADER.pack(kind, len(body), number) + body)

    def active_settings(self):
        return [s for s in self.settings if s.alternate == self.alternates[s.interface]]

    def describe_interfaces(self):
        active = self.active_settings()
        columns = zip(*((s.interface, s.kind, 1, s.protocol) for s in active))
        self.send(INTERFACES, 0, struct.pack("<I", len(active))
                  + b"".join(bytes(column).ljust(32, b"\0") for column in columns))
        kinds, owners = bytearray(b"\0" + b"\xff" * 15) * 2, bytearray(32)
        for setting in active:
            for address in setting.endpoints:
                index = address >> 3 & 16 | address & 15
                kinds[index], owners[index] = 2, setting.interface
        self.send(ENDPOINTS, 0, kinds + bytes(32) + owners)

    def descriptor(self, kind, index):
        if kind == 1:
            return struct.pack("<BBHBBBBHHHBBBB", 18, 1, 0x0110, 0, 0, 0, PACKET_SIZE, *self.ids,
                               0x0100, 0, 1, 2 if self.strings[2] else 0, 1)
        if kind == 3:
            text = self.strings[index].encode("utf-16-le")
            return bytes([2 + len(text), 3]) + text
        return configuration_descriptor(self.settings) if kind == 2 else None

    def answer_request(self, request_type, request, value):
        """None stalls the request."""
        if (request_type, request) == (0x80, 6):
            return self.descriptor(value >> 8, value & 0xff)
        if (request_type, request) == (0xa1, 0):
            return struct.pack(">H", 2 + len(self.device_id)) + self.device_id
        if (request_type, request) == (0x02, 1):
            self.halted = False
            return b""
        self.resets += request == 2 and request_type in (0x21, 0x23)
        return b"\1\0" if (request_type, request) == (0x80, 0) else None

    def control(self, number, body):
        endpoint, request, request_type, _, value, index, length = CONTROL_HEADER.unpack_from(body)
        answer = self.answer_request(request_type, request, value)
        data = (answer or b"")[:length]
        self.send(CONTROL, number, CONTROL_HEADER.pack(
            endpoint, request, request_type, STALL if answer is None else SUCCESS, value, index,
            len(data)) + data)

    def end_bulk(self, number, endpoint, status, length=0, data=b""):
        self.send(BULK, number, BULK_HEADER.pack(endpoint, status, length, 0) + data)

    def bulk(self, number, body):
        endpoint, _, length, _ = BULK_HEADER.unpack_from(body)
        if not any((s.kind == PRINTER_CLASS or self.ids == EPSON_TM) and endpoint in s.endpoints
                   for s in self.active_settings()):
            self.end_bulk(number, endpoint, STALL)
        elif endpoint & 0x80 and self.read_halts:
            self.read_halts -= 1
            self.end_bulk(number, endpoint, STALL)
        elif endpoint & 0x80:
            self.reads[number] = endpoint, length
        else:
            self.writes[number] = endpoint, body[BULK_HEADER.size:]

    def handle(self, kind, number, body):
        if kind == CONTROL:
            self.control(number, body)
        elif kind == BULK:
            self.bulk(number, body)
        elif kind == CANCEL:
            if waiting := self.reads.pop(number, None) or self.writes.pop(number, None):
                self.end_bulk(number, waiting[0], CANCELLED)
        elif kind in (SET_CONFIGURATION, GET_CONFIGURATION):
            self.send(CONFIGURATION, number, bytes([SUCCESS, 1]))
        elif kind in (SET_ALTERNATE, GET_ALTERNATE):
            if kind == SET_ALTERNATE:
                self.alternates[body[0]] = body[1]
                self.describe_interfaces()
            self.send(ALTERNATE, number, bytes([SUCCESS, body[0], self.alternates[body[0]]]))

    def take_write(self):
        number = next(iter(self.writes))
        endpoint, data = self.writes.pop(number)
        if self.halted:
            data = b""
        elif len(self.received) >= self.halt_at:
            self.halt_at, self.halted, self.halts = float("inf"), True, self.halts + 1
            data = data[:1]  # QEMU's controller counts one byte of a stalled packet as sent
        self.printer.sendall(data)
        self.received += data
        self.end_bulk(number, endpoint, STALL if self.halted else SUCCESS, len(data))

    def answer_reads(self):
        while self.reads and (self.replies or self.empty_reads):
            number = next(iter(self.reads))
            endpoint, length = self.reads.pop(number)
            data, self.replies = self.replies[:length], self.replies[length:]
            self.end_bulk(number, endpoint, SUCCESS, len(data), data)

    def receive(self, size):
        data = self.host.recv(size, socket.MSG_WAITALL) if size else b""
        if len(data) < size:
            raise ConnectionError
        return data

    def serve(self):
        printer = [self.printer] if self.printer else []
        readable, writable, _ = select.select([self.host, *printer],
                                              printer if self.writes else [], [])
        if writable:
            self.take_write()
        if self.printer in readable:
            self.replies += self.printer.recv(256)
        if self.host in readable:
            kind, size, number = HEADER.unpack(self.receive(HEADER.size))
            self.handle(kind, number, self.receive(size))
        self.answer_reads()

    def run(self):
        try:
            while len(self.received) < self.unplug_at:
                self.serve()
            self.host.shutdown(socket.SHUT_RDWR)
        except ConnectionError:
            pass
