"""jumpblock media, checked against cpmtools, libdsk and the machines themselves."""

import os
import random
import resource
import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness import CONFORMANCE, JUMPBLOCK, CliTest

NOISE = random.Random(1).randbytes(40000)
# Prints "OK" and returns; it runs at any address.
CPC_CODE = bytes.fromhex("3E4F CD5ABB 3E4B C35ABB")
ZX_CODE = bytes.fromhex("3E4F D7 3E4B D7 C9")


class MediaTest(CliTest):
    def media(self, *arguments, status=0):
        return self.jumpblock("media", *arguments, status=status)

    def tool(self, *arguments):
        return subprocess.run(arguments, cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def got(self, image, name, *options):
        self.media("get", image, name, "-o", "got", *options)
        return self.read("got")

    def with_code(self, image, *options):
        self.media("new", image, *options)
        self.media("put", image, self.write("noise.bin", NOISE), "--org", "&1234")
        return image


class Discs(MediaTest):
    def test_cpmtools_and_we_read_each_others_files(self):
        for ours, theirs in ("data", "cpcdata"), ("system", "cpcsys"), ("pcw180", "pcw"), ("pcw720", "cf2dd"):
            with self.subTest(ours):
                self.media("new", "a.dsk", "--format", ours, "--force")
                self.media("put", "a.dsk", self.write("one.dat", NOISE[:33333]))
                options = ["-f", theirs, "-T", "edsk", "a.dsk"]
                self.tool("cpmcp", *options, "0:one.dat", "back")
                self.assertEqual(self.read("back"), NOISE[:33333])
                self.tool("cpmcp", *options, self.write("two", NOISE[7:]), "3:two.dat")
                self.assertEqual(self.got("a.dsk", "3:two.dat"), NOISE[7:])
                self.media("rm", "a.dsk", "*one*")
                self.assertEqual(self.tool("cpmls", *options).split(), ["3:", "two.dat"])

    def test_the_list_shows_headers_and_free_space(self):
        self.with_code("a.dsk")
        self.assertEqual(self.media("ls", "a.dsk").stdout.split("\n")[:2], [
            "CPC data disc, 1 file, 138K free", "  1  NOISE.BIN         code    40000  load 0x1234  entry 0x1234"])

    def test_a_header_is_dropped_or_kept_and_taken_again(self):
        self.with_code("a.dsk")
        self.assertEqual(self.got("a.dsk", "noise.bin"), NOISE)
        whole = self.got("a.dsk", "noise.bin", "--header")
        self.assertEqual((whole[1:12], whole[128:]), (b"NOISE   BIN", NOISE))
        self.media("put", "a.dsk", "got", "--name", "copy", "--entry", "0x2000")
        self.assertIn("40000  load 0x1234  entry 0x2000", self.media("ls", "a.dsk", "copy").stdout)

    def test_a_header_s_unused_bytes_survive(self):
        whole = self.got(self.with_code("a.dsk"), "noise.bin", "--header")
        whole = whole[:69] + NOISE[:59] + whole[128:]
        self.media("put", "a.dsk", self.write("loader", whole))
        self.assertEqual(self.got("a.dsk", "loader", "--header"), whole)
        self.media("put", "a.dsk", "loader", "--entry", "0x2000")
        self.assertEqual(self.got("a.dsk", "loader", "--header")[69:], whole[69:])

    def test_a_file_with_no_header_is_given_none(self):
        self.media("new", "a.dsk")
        for content in b"", bytes(300), NOISE[:129]:
            self.media("put", "a.dsk", self.write("bare.bin", content))
            self.assertEqual(self.got("a.dsk", "bare.bin", "--header"), content)

    def test_an_image_is_told_by_its_content_under_any_path(self):
        os.mkdir(self.folder / "mes jeux é")
        self.with_code("mes jeux é/Été 1987.DSK")
        for kept, name in ("B.DSK", "b.tap"), ("C.TD0", "c.dsk"), ("D.IMD", "d"), ("E.IMG", "E É.DSK"):
            self.media("convert", "mes jeux é/Été 1987.DSK", kept)
            os.rename(self.folder / kept, self.folder / name)
            self.assertEqual(self.got(name, "noise.bin"), NOISE)

    def test_damage_is_reported_and_costs_no_other_file(self):
        self.media("put", self.with_code("a.dsk"), self.write("sound", b"x"))
        image = bytearray(self.read("a.dsk"))
        image[0x1400 + 0x1C:0x1400 + 0x1E] = b"\x20\x20"  # a CRC error in the first sector of track 1
        self.write("a.dsk", image)
        self.assertRegex(self.media("ls", "a.dsk").stdout, "NOISE.BIN.*damaged\n.*SOUND +plain +1\n")
        os.mkdir(self.folder / "out")
        self.assertIn("NOISE.BIN: part of it fails", self.media("get", "a.dsk", "*", "-o", "out", status=2).stderr)
        self.assertEqual(os.listdir(self.folder / "out"), ["SOUND"])
        self.assertEqual(self.got("a.dsk", "noise.bin", "--force"), NOISE)

    def test_text_gets_the_machine_s_characters_however_it_was_saved(self):
        for options, image, stored in (([], "a.dsk", b"\xa3\xa4 1\r\nx"), ([], "a.mdr", b"\x60\x7f 1\rx"),
                                       (["--format", "pcw180"], "b.dsk", b"\xa3\xa4 1\r\nx")):
            self.media("new", image, *options)
            for encoding, end in ("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r"):
                self.media("put", image, self.write("t", f"£© 1{end}x".encode(encoding)), "--as", "text")
                self.assertEqual(self.got(image, "t"), stored)
            self.assertRegex(self.media("put", image, self.write("t", "a\n€"), "--as", "text", status=2).stderr,
                             "t: line 2: the .* has no character U.20AC")
        self.media("put", "b.dsk", self.write("t", "é"), "--as", "text")
        self.assertEqual(self.got("b.dsk", "t"), b"\xe1")

    def test_other_containers_are_read_and_written(self):
        self.with_code("a.dsk")
        for driver, name in ("dsk", "b.dsk"), ("tele", "b.td0"), ("imd", "b.imd"), ("raw", "b.img"):
            with self.subTest(driver):
                self.tool("dsktrans", "-itype", "edsk", "-otype", driver, "-format", "cpcdata", "a.dsk", name)
                self.assertEqual(self.got(name, "noise.bin"), NOISE)
                self.media("convert", "a.dsk", "c" + name, *(["--format", "standard"] if driver == "dsk" else []))
                self.tool("dsktrans", "-itype", driver, "-otype", "raw", "-format", "cpcdata", "c" + name, "flat")
                self.assertEqual(self.read("flat")[2048 + 128:][:len(NOISE)], NOISE)
        self.assertIn("convert", self.media("rm", "b.td0", "noise.bin", status=2).stderr)
        self.write("cut.td0", self.read("b.td0")[:3000])
        self.assertIn("cut.td0: cannot convert it from Teledisk", self.media("ls", "cut.td0", status=2).stderr)

    def test_a_container_that_would_lose_something_is_refused(self):
        self.media("new", "a.dsk")
        image = bytearray(self.read("a.dsk"))
        image[0x34 + 39] = 0  # an unformatted track is no loss
        self.media("convert", self.write("a.dsk", image), "a.imd")
        image[0x100 + 0x1B] = 1  # the first sector is now 256 bytes, with two readings
        image[0x200] = 0
        self.assertIn("b.imd: the disc has tracks that ImageDisk would not keep",
                      self.media("convert", self.write("b.dsk", image), "b.imd", status=2).stderr)
        self.assertNotIn("b.imd", os.listdir(self.folder))

    def test_a_raw_dump_that_could_be_any_format_is_not_guessed_at(self):
        self.write("blank.img", b"\xE5" * 184320)
        self.assertIn("--format", self.media("ls", "blank.img", status=2).stderr)
        self.media("convert", "blank.img", "a.dsk", "--format", "system")
        self.assertIn("CPC system disc", self.media("ls", "a.dsk").stdout)

    def test_only_the_sectors_written_change(self):
        before = (CONFORMANCE / "media" / "cpc-data-blank.dsk").read_bytes() + b"notes"
        self.media("put", self.write("a.dsk", before), self.write("x", b"x"))
        self.assertEqual(self.read("a.dsk")[0x1400:], before[0x1400:])


class Tapes(MediaTest):
    def test_every_kind_of_image_gives_back_what_was_put(self):
        for image in "a.cdt", "a.tap", "a.tzx", "a.mdr":
            with self.subTest(image):
                self.with_code(image)
                self.media("put", image, self.write("small", b"abc"), "--org", "32768")
                self.assertEqual(self.got(image, "noise*"), NOISE)
                self.media("rm", image, "#1")
                self.assertRegex(self.media("ls", image).stdout, r"1 file.*\n  1  (?i:small) +code +3  load 0x8000")

    def test_fuse_reads_our_tapes(self):
        listing = self.tool("tzxlist", self.with_code("a.tzx"))
        self.assertIn('Bytes: "noise     " CODE  4660, 40000', listing)
        self.assertEqual(listing.count("(PASS)"), 2)

    def test_files_move_between_the_media_of_one_machine(self):
        for first, second in ("a.dsk", "b.cdt"), ("c.cdt", "d.dsk"), ("e.tap", "f.mdr"), ("g.mdr", "h.tzx"):
            self.media("convert", self.with_code(first), second)
            self.assertEqual(self.got(second, "noise*"), NOISE)
        self.assertIn("another machine", self.media("convert", "a.dsk", "x.tap", status=2).stderr)

    def test_a_recording_is_read_like_its_tape(self):
        self.media("new", "a.cdt")
        self.media("put", "a.cdt", self.write("code", NOISE[:300]), "--org", "0x4000")
        self.media("convert", "a.cdt", "a.wav")
        self.assertEqual(self.got("a.wav", "code"), NOISE[:300])

    def test_files_of_one_name_are_told_apart_by_number(self):
        self.media("new", "a.tap")
        for content in b"one", b"two":
            self.media("put", "a.tap", self.write("game", content), "--org", "40000")
        self.assertIn("'#2'", self.media("get", "a.tap", "game", status=2).stderr)
        self.assertEqual(self.got("a.tap", "#2"), b"two")


class Machines(MediaTest):
    def test_a_cpc_runs_code_from_each_of_its_media(self):
        for image in "a.dsk", "a.cdt", "a.img":
            self.media("new", "seed.dsk", "--force")
            self.media("put", "seed.dsk", self.write("go.bin", CPC_CODE), "--org", "0x4000")
            self.media("convert", "seed.dsk", image)
            self.jumpblock("run", image, "--until", "OK")

    def test_a_cpc_runs_a_listing_as_text_or_tokenised(self):
        for options in [], ["--as", "basic"]:
            self.media("new", "a.dsk", "--force")
            self.media("put", "a.dsk", self.write("go.bas", '10 PRINT "£";\n20 PRINT 6*7\n'.encode("utf-16")), *options)
            self.assertEqual(self.jumpblock("run", "a.dsk").stdout, "£ 42 \n")

    def test_a_spectrum_runs_a_loader_and_its_code(self):
        self.media("new", "a.tap")
        loader = self.write("go.bas", '10 CLEAR 39999: LOAD ""CODE : PRINT ;: RANDOMIZE USR 4e4\n')
        self.media("put", "a.tap", loader, "--entry", "10")
        self.media("put", "a.tap", self.write("code.bin", ZX_CODE), "--org", "40000")
        self.jumpblock("run", "a.tap", "--until", "OK")


class Safety(MediaTest):
    def test_a_failure_leaves_the_image_as_it_was(self):
        before = self.read(self.with_code("a.dsk"))
        for cause, arguments in [
            ("the disc is full", ["put", "a.dsk", self.write("fits", b"x"), self.write("huge", bytes(200000))]),
            ("--name", ["put", "a.dsk", self.write("much too long.text", b"x")]),
            ("no file \"nil\"", ["rm", "a.dsk", "noise.bin", "nil"]),
            ("--force", ["new", "a.dsk"]),
            ("the image itself", ["get", "a.dsk", "noise.bin", "-o", "a.dsk"]),
            ("the image itself", ["convert", "a.dsk", "./a.dsk", "--force"]),
        ]:
            self.assertIn(cause, self.media(*arguments, status=2).stderr)
            self.assertEqual(self.read("a.dsk"), before)

    def test_a_full_disk_or_a_read_only_image_leaves_it_as_it_was(self):
        before = self.read(self.with_code("a.dsk"))
        for arguments in ["rm", "a.dsk", "*"], ["new", "a.dsk", "--force"], ["convert", "a.dsk", "b.td0"]:
            self.jumpblock("media", *arguments, status=2,
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)))
        os.chmod(self.folder / "a.dsk", 0o444)
        self.assertIn("a.dsk: cannot write it: it is read-only", self.media("rm", "a.dsk", "*", status=2).stderr)
        self.assertEqual((sorted(os.listdir(self.folder)), self.read("a.dsk")), (["a.dsk", "noise.bin"], before))

    def test_a_kill_in_the_middle_of_a_write_leaves_the_old_image(self):
        before = self.read(self.with_code("a.dsk"))
        for moment in "write:when=2", "fsync", "/^rename":
            killed = subprocess.run(["strace", "-o", os.devnull, "-e", f"inject={moment}:signal=KILL", JUMPBLOCK,
                                     "media", "rm", "a.dsk", "*"], cwd=self.folder)
            self.assertEqual((killed.returncode, self.read("a.dsk") == before), (-9, True))
        self.media("rm", "a.dsk", "*")

    def test_ctrl_c_in_the_middle_of_a_write_leaves_the_new_image_and_no_litter(self):
        subprocess.run(["strace", "-o", os.devnull, "-e", "inject=fchmod:signal=INT", JUMPBLOCK, "media", "rm",
                        self.with_code("a.dsk"), "*"], cwd=self.folder)
        self.assertIn("0 files", self.media("ls", "a.dsk").stdout)
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.dsk", "noise.bin"])

    def test_bad_images_are_named_with_the_cause(self):
        self.write("cut.dsk", self.read(self.with_code("a.dsk"))[:70000])
        self.assertIn("cut.dsk: the disc image is truncated", self.media("ls", "cut.dsk", status=2).stderr)
        self.assertIn("b.dsk: not a disc image", self.media("ls", self.write("b.dsk", "hello"), status=2).stderr)

    def test_a_name_from_an_image_stays_in_the_folder_and_replaces_nothing(self):
        self.media("new", "a.tap")
        self.media("put", "a.tap", self.write("x", b"x"), "--org", "0", "--name", "../up")
        os.mkdir(self.folder / "out")
        self.media("get", "a.tap", "*", "-o", "out")
        self.assertEqual(os.listdir(self.folder / "out"), ["_._up"])
        self.assertIn("it exists", self.media("get", "a.tap", "*", "-o", "out", status=2).stderr)

    def test_processes_that_change_one_image_take_turns(self):
        self.media("new", "a.dsk")
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda n: self.media("put", "a.dsk", self.write(f"f{n}", b"x")), range(12)))
        self.assertIn("12 files", self.media("ls", "a.dsk").stdout)
