"""Files beyond the stated limits are refused by name, within a cap on memory."""

import gzip
import io
import resource
import struct
import zipfile
import zlib

from harness import JUMPBLOCK, CliTest

MEGABYTE = 1 << 20
CAP = 160 * MEGABYTE
CSW = b"Compressed Square Wave\x1a\2\0" + struct.pack("<IIBBB", 44100, 4, 2, 0, 0) + bytes(16)


def zipped(count, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(count):
            archive.writestr(f"{number}.bas", content)
    return packed.getvalue()


class Limits(CliTest):
    @classmethod
    def setUpClass(cls):
        with open(JUMPBLOCK, "rb") as program:
            cls.sanitized = b"__asan_init" in program.read()  # which needs all the address space

    def refuses(self, name, content, cause, *command, size=0):
        """The content is followed by zeros up to `size`."""
        with self.subTest(name), open(self.folder / self.write(name, content), "ab") as file:
            file.truncate(max(size, len(content)))
            cap = None if self.sanitized else lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
            done = self.jumpblock(*(command or ["run"]), name, status=2, preexec_fn=cap)
            self.assertRegex(done.stderr, f"^jumpblock: {name}.*{cause}")

    def test_each_kind_of_file_has_a_largest_size(self):
        self.refuses("any", b"", "limit of 320 MB", size=4096 * MEGABYTE)
        self.refuses("a.dsk", b"EXTENDED CPC DSK File\r\nDisk-Info\r\n", "limit is 16 MB", size=17 * MEGABYTE)
        self.refuses("a.sna", b"MV - SNA", "snapshot; the limit is 16 MB", size=17 * MEGABYTE)
        self.refuses("a.bas", b"10 PRINT 1\n" * 100000, "listing; the limit is 1 MB")
        self.refuses("a.com", b"\xc9", "program; the limit is 1 MB", size=2 * MEGABYTE)
        self.refuses("a.sym", b"a EQU 1\n", "text file; the limit is 32 MB", "run", "--symbols", size=33 * MEGABYTE)
        self.refuses("a.yaml", b"a", "limit of 16 MB", "test", size=17 * MEGABYTE)

    def test_what_unpacks_to_too_much_is_refused(self):
        self.refuses("a.gz", gzip.compress(bytes(MEGABYTE)) * 2000, "limit of 128 MB")
        self.refuses("a.zip", zipped(1, bytes(129 * MEGABYTE)), "limit of 128 MB")
        self.refuses("b.zip", zipped(10001, b""), "limit of 10000 files")
        self.refuses("a.csw", CSW + zlib.compress(b"\1" * 65 * MEGABYTE, 1), "too long", "run", "--machine", "zx48",
                     "--tape")

    def test_a_tape_has_a_most_blocks(self):
        self.refuses("a.tzx", b"ZXTape!\x1a\1\x14" + b"\x22" * (MEGABYTE + 1), "more than 1048576 blocks")

    def test_a_spec_cannot_multiply_itself(self):
        levels = "".join(f"k{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(20))
        self.refuses("a.yaml", b"k0: &a0 x\n" + levels.encode(), "aliases.*limit", "test")
        self.refuses("b.yaml", b"".join(b"- &a%d x\n" % i for i in range(1001)), "limit of 1,000 anchors", "test")
        self.refuses("c.yaml", b"[" + b"1," * 250000 + b"]", "limit of 250,000 values", "test")
