"""Writes the kinds of BMP, PNM and TIFF that Pillow does not, from their specifications."""
import itertools
import struct

import numpy as np


def packed(indexes, bits):
    """Rows of `bits` bits a value, the first in the high bits."""
    planes = np.unpackbits(indexes.astype(np.uint8)[..., None], axis=-1)[..., -bits:]
    return np.packbits(planes.reshape(len(indexes), -1), axis=1)


def bmp(size, bits, data, palette=(), compression=0, masks=(), info_size=40):
    """`data` is the rows from the bottom up, or the bytes of their runs. A negative height has the
    top row first."""
    if not isinstance(data, bytes):
        data = b"".join(row.tobytes() + bytes(-row.nbytes % 4) for row in data)
    if info_size == 12:
        info = struct.pack("<IHHHH", 12, *size, 1, bits)
    else:
        info = struct.pack(f"<IiiHHI12xI4x{len(masks)}I", info_size, *size, 1, bits, compression,
                           len(palette), *masks).ljust(info_size, b"\0")
    info += b"".join(bytes(color[::-1].tolist()) + bytes(info_size > 12) for color in palette)
    return struct.pack("<2sI4xI", b"BM", 14 + len(info) + len(data), 14 + len(info)) + info + data


def bmp_runs(indexes, bits):
    """Even rows as runs, and odd rows as they are."""
    data = b""
    for number, row in enumerate(indexes[::-1]):
        if number % 2:
            literal = packed(row[None], bits).tobytes()
            data += bytes([0, len(row)]) + literal + bytes(len(literal) % 2)
        else:
            for value, run in itertools.groupby(row.tolist()):
                data += bytes([len(list(run)), value * 17 if bits == 4 else value])
        data += b"\0\0"
    return data[:-1] + b"\1"


def pnm(kind, samples, maximum=255):
    header = b"P%d\n# made for a test\n%d %d\n" % (kind, *samples.shape[1::-1])
    header += b"" if kind % 3 == 1 else b"%d\n" % maximum
    if kind <= 3:
        space = b"" if kind == 1 else b" "
        return header + b"".join(space.join(b"%d" % value for value in row.flat) + b"\n"
                                 for row in samples)
    raw = packed(samples, 1) if kind == 4 else samples.astype(">u2" if maximum > 255 else "u1")
    return header + raw.tobytes()


def tiff(*pages):
    """Big-endian, with each directory before its data. A page is its tags, and its strips or tiles
    as arrays."""
    data = b"MM\0*" + struct.pack(">I", 8)
    for number, (tags, pieces) in enumerate(pages, 1):
        tags = {258: 8, 262: 1, **tags}
        places = (324, 325) if 322 in tags else (273, 279)
        lists = len(data) + 2 + 12 * (len(tags) + 2) + 4
        sizes = [piece.nbytes for piece in pieces]
        starts = list(itertools.accumulate(sizes, initial=lists + 8 * len(pieces)))
        entries = [struct.pack(">HHII", tag, 4, 1, value) for tag, value in tags.items()]
        for tag, values, at in zip(places, (starts, sizes), (lists, lists + 4 * len(pieces))):
            entries.append(struct.pack(">HHII", tag, 4, len(pieces),
                                       at if len(pieces) > 1 else values[0]))
        data += struct.pack(">H", len(entries)) + b"".join(sorted(entries))
        data += struct.pack(f">{1 + 2 * len(pieces)}I", starts[-1] * (number < len(pages)),
                            *starts[:-1], *sizes)
        data += b"".join(piece.tobytes() for piece in pieces)
    return data
