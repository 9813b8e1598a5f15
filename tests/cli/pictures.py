"""Reading PNG files, so that pictures from different programs can be compared."""

import struct
import zlib

RGB = 2


def paeth(left, above, corner):
    return min(left, above, corner, key=lambda near: abs(left + above - corner - near))


PREDICTORS = [None, lambda left, above, corner: left, lambda left, above, corner: above,
              lambda left, above, corner: (left + above) // 2, paeth]


def unfiltered(kind, row, previous):
    if kind == 2 and not any(row):
        return previous
    row, previous = bytearray(3) + row, bytes(3) + previous
    for at in range(3, len(row) if kind else 0):
        row[at] = row[at] + PREDICTORS[kind](row[at - 3], previous[at], previous[at - 3]) & 0xFF
    return bytes(row[3:])


def read_png(data):
    """The rows of a picture in 8-bit RGB."""
    chunks, at = {}, 8
    while at < len(data):
        size, name = struct.unpack_from(">I4s", data, at)
        chunks[name] = chunks.get(name, b"") + data[at + 8:at + 8 + size]
        at += size + 12
    width, _, depth, colours = struct.unpack_from(">IIBB", chunks[b"IHDR"])
    assert (depth, colours) == (8, RGB)
    packed, rows = zlib.decompress(chunks[b"IDAT"]), [bytes(3 * width)]
    for at in range(0, len(packed), 3 * width + 1):
        rows.append(unfiltered(packed[at], packed[at + 1:at + 3 * width + 1], rows[-1]))
    return rows[1:]
