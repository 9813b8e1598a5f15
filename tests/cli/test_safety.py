"""Archives open, bad files are refused, nothing is lost, and nothing gets out of a folder."""

import gzip
import io
import os
import random
import resource
import signal
import subprocess
import zipfile

from harness import CONFORMANCE, JUMPBLOCK, CliTest

LISTING = b'10 PRINT "inside"\n'
BLANK_DISC = (CONFORMANCE / "media" / "cpc-data-blank.dsk").read_bytes()
SAVE = ["run", "--disc", "work.dsk", "--command", 'SAVE"new",b,0,9']


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return packed.getvalue()


class Archives(CliTest):
    def test_archives_are_told_by_content_under_any_name(self):
        for name, content in [("é à.BAS.GZ", gzip.compress(LISTING)),
                              ("a.dsk", zipped(a_bas=LISTING, notes_txt="Enjoy!")),
                              ("a.gz", gzip.compress(zipped(a_bas=LISTING)))]:
            self.assertEqual(self.jumpblock("run", self.write(name, content)).stdout, "inside\n")

    def test_an_ambiguous_archive_lists_its_files_and_names_the_option(self):
        self.write("a.zip", zipped(a_bas=b"10 END\n", b_bas=LISTING))
        self.assertIn('--member: "a.bas", "b.bas"', self.jumpblock("run", "a.zip", status=2).stderr)
        self.assertEqual(self.jumpblock("run", "a.zip", "--member", "B.BAS").stdout, "inside\n")

    def test_bad_files_are_status_2_with_name_and_cause(self):
        self.jumpblock("run", "--save-state", "whole")
        nested = LISTING
        for _ in range(6):
            nested = gzip.compress(nested)
        for name, content, cause in [("a.gz", gzip.compress(LISTING)[:-9], "truncated"),
                                     ("a.zip", zipped(a_bas=LISTING)[:-30], "truncated"),
                                     ("b.gz", gzip.compress(bytes(1 << 20)) * 200, "limit"), ("c.gz", nested, "nested"),
                                     ("a.state", self.read("whole")[:5000], "truncated"),
                                     ("a.dsk", BLANK_DISC[:300], "truncated"),
                                     ("a.xyz", random.Random(1).randbytes(3000), "--org"),
                                     ("empty", b"", "empty"), ("a.bas", b"", "empty"),
                                     ("a.tap", b"\x09\0\x0a\0" + bytes(range(40)), "tape|block")]:
            self.assertRegex(self.jumpblock("run", self.write(name, content), status=2).stderr, f"{name[0]}.*({cause})")
        self.assertIn("No such file", self.jumpblock("run", "absent.dsk", status=2).stderr)

    def test_a_mistyped_command_is_not_taken_for_a_file(self):
        self.assertIn("rnu is neither a command nor a file", self.jumpblock("rnu", "a.dsk", status=2).stderr)


class Terminal(CliTest):
    def test_a_name_cannot_carry_terminal_escapes(self):
        self.write("a.zip", zipped(**{"\x1b[2Ja_bas": LISTING, "b_bas": LISTING}))
        self.assertNotIn("\x1b", self.jumpblock("run", "a.zip", status=2).stderr)

    def test_raw_bytes_are_shown_to_a_terminal_and_given_to_a_pipe(self):
        for arguments in [["--debug-port", "0x3D", "--command", "OUT &FF3D,27:OUT &FF3D,65"],
                          ["--printer", "-", "--command", 'PRINT#8,CHR$(27);"A";']]:
            self.assertEqual(self.jumpblock("run", *arguments).stdout, "\x1bA")
            ours, theirs = os.openpty()
            subprocess.run([JUMPBLOCK, "run", *arguments], stdin=subprocess.DEVNULL, stdout=theirs, check=True)
            self.assertEqual(os.read(ours, 100), b"^[A")
            os.close(ours)
            os.close(theirs)


class Writing(CliTest):
    def setUp(self):
        super().setUp()
        self.write("work.dsk", BLANK_DISC)

    def has_new_file(self, image="work.dsk"):
        return b"NEW     BIN" in self.read(image)

    def busy_writer(self):
        """A run that has saved a file, holds the image, and goes on."""
        process = subprocess.Popen([JUMPBLOCK, *SAVE[:-1], SAVE[-1] + ':PRINT"saved":INPUT a', "--write"],
                                   cwd=self.folder,
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        self.assertEqual(process.stdout.readline(), b"saved\n")
        return process

    def test_writes_stay_in_memory_without_write(self):
        self.jumpblock(*SAVE)
        self.assertEqual(self.read("work.dsk"), BLANK_DISC)

    def test_no_output_replaces_an_input(self):
        self.write("a.sym", "a EQU 1\n")
        self.write("a.rom", bytes(16384))
        for name in ["work.dsk", "a.sym", "a.rom"]:
            done = self.jumpblock(*SAVE, "--symbols", "a.sym", "--rom", "5=a.rom", "--screenshot", name, status=2)
            self.assertIn(f"{name}: this output would replace an input", done.stderr)

    def test_write_keeps_links_and_permissions(self):
        os.rename(self.folder / "work.dsk", self.folder / "real.dsk")
        os.symlink("real.dsk", self.folder / "work.dsk")
        os.chmod(self.folder / "real.dsk", 0o640)
        self.jumpblock(*SAVE, "--write")
        self.assertTrue(self.has_new_file("real.dsk"))
        self.assertEqual(os.stat(self.folder / "real.dsk").st_mode & 0o777, 0o640)

    def test_a_read_only_image_is_refused_before_the_run(self):
        os.chmod(self.folder / "work.dsk", 0o444)
        self.assertIn("read-only", self.jumpblock(*SAVE, "--write", status=2).stderr)

    def test_a_disk_that_fills_at_any_point_leaves_the_old_image_and_no_litter(self):
        for room in [0, 100, 50000, len(BLANK_DISC) - 1]:
            done = self.jumpblock(*SAVE, "--write", status=2,
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
            self.assertIn("work.dsk", done.stderr)
            self.assertEqual((os.listdir(self.folder), self.read("work.dsk")), (["work.dsk"], BLANK_DISC))

    def test_a_kill_at_any_system_call_of_the_write_leaves_the_old_image_or_the_new(self):
        self.jumpblock(*SAVE, "--write")
        new = self.read("work.dsk")
        outcomes = set()
        for call in ["fchmod", "write", "write:when=2", "fsync", "rename", "exit_group"]:
            self.write("work.dsk", BLANK_DISC)
            name, _, when = call.partition(":")
            subprocess.run(["strace", "-o", os.devnull, "-e",
                            f"inject=/^{name}(at2?)?$:signal=KILL" + (when and ":" + when), JUMPBLOCK, *SAVE,
                            "--write"], cwd=self.folder, stdin=subprocess.DEVNULL, capture_output=True)
            outcomes.add(self.read("work.dsk"))
        self.assertTrue(outcomes == {BLANK_DISC, new})

    def test_ctrl_c_still_writes(self):
        process = self.busy_writer()
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(30), -signal.SIGINT)
        self.assertTrue(self.has_new_file())

    def test_a_second_writer_is_refused_and_a_reader_is_not(self):
        self.busy_writer()
        self.assertIn("another jumpblock", self.jumpblock(*SAVE, "--write", status=2).stderr)
        self.jumpblock(*SAVE)

    def test_another_program_s_change_is_kept_and_so_is_ours(self):
        process = self.busy_writer()
        self.write("work.dsk", b"theirs")
        process.communicate(b"1\n", timeout=30)
        self.assertEqual((process.returncode, self.read("work.dsk")), (2, b"theirs"))
        self.assertTrue(self.has_new_file(f"work.dsk.unsaved-{process.pid}"))


class Folder(CliTest):
    def test_links_and_odd_names_reach_nothing_outside(self):
        self.write("secret.txt", "secret\r\n")
        self.write("drive/own.txt", "own\r\n")
        os.symlink("../secret.txt", self.folder / "drive" / "link.txt")
        os.symlink("../made.txt", self.folder / "drive" / "dangling.txt")
        os.symlink("own.txt", self.folder / "drive" / "alias.txt")

        def attempt(command):
            return subprocess.run([JUMPBLOCK, "run", "--folder", "drive", "--command", command, "--seconds", "20"],
                                  cwd=self.folder,
                                  stdin=subprocess.DEVNULL, capture_output=True, text=True).stdout

        self.assertEqual(attempt('OPENIN"alias.txt":INPUT#9,a$:PRINT a$'), "own\n")
        for name in ["link.txt", "dangling.txt", "../secret.txt", "..\\secret.txt", "/tmp/x", ".."]:
            self.assertNotIn("secret\n", attempt(f'OPENIN"{name}":INPUT#9,a$:PRINT a$'))
            attempt(f'OPENOUT"{name}":PRINT#9,"x":CLOSEOUT')
        self.assertEqual((sorted(os.listdir(self.folder)), self.read("secret.txt")),
                         (["drive", "secret.txt"], b"secret\r\n"))
