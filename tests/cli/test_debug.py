"""jumpblock debug: the monitor by script and at a terminal, and the GDB stub."""

import os
import pty
import re
import select
import socket
import subprocess
import unittest

from harness import JUMPBLOCK, CliTest

PROGRAM = """
        org 0x4000
start:  ld b,3
again:  call bump
        djnz again
show:   ld a,(count)
        add a,'0'
        call 0xBB5A
done:   ret
bump:   push hl
        ld hl,count
store:  inc (hl)
        pop hl
        ret
count:  db 0
"""
START = ["code.bin", "--org", "start", "--symbols", "code.sym"]


class Monitor(CliTest):
    def session(self, *commands, program=None, status=0):
        """What each command printed; the first item is the opening."""
        self.assemble(PROGRAM)
        done = self.jumpblock("debug", *(program or START), stdin="\n".join(commands) + "\n", status=status)
        return re.split(r"\(jb\) .*\n", done.stdout + done.stderr)

    def places(self, *commands, **options):
        return [re.findall(r"=> (?:0x\w+ )?(BASIC line \d+|\S+)", text)[-1] for text in self.session(*commands,
                                                                                                     **options)
                if "=>" in text]

    def test_step_next_and_finish(self):
        self.assertEqual(self.places("step", "step", "step", "finish", "next", "next"),
                         ["start", "again", "bump", "bump+1", "again+3", "again", "again+3"])

    def test_a_step_passes_over_a_system_call_and_stepi_goes_in(self):
        self.assertEqual(self.places("break show+5", "c", "step", "back", "stepi"),
                         ["start", "show+5", "done", "show+5", "TXT"])

    def test_disassembly_names_calls_and_symbols(self):
        listing = self.session("list again 5")[1]
        self.assertRegex(listing, r"CALL 0x40.. +; bump")
        self.assertRegex(listing, r"CALL 0xBB5A +; TXT OUTPUT")

    def test_a_breakpoint_on_a_system_call(self):
        out = self.session("break call txt_output", "continue", "registers", "backtrace")
        self.assertIn("Breakpoint 1, on TXT OUTPUT.", out[2])
        self.assertIn("AF 33", out[3])
        self.assertIn("#1  0x400C show+5", out[4])

    def test_watchpoints(self):
        self.assertEqual(self.places("watch count", "c", "delete", "break show", "c", "rwatch count", "c"),
                         ["start", "store+1", "show", "show+3"])

    def test_going_back_restores_registers_and_memory(self):
        out = self.session("step 4", "r", "x count 1", "step 9", "x count 1", "back 9", "r", "x count 1")
        self.assertEqual(out[2:4], out[7:9])
        self.assertNotEqual(out[3], out[5])

    def test_going_back_to_the_last_breakpoint_and_no_further_than_the_start(self):
        out = self.session("break done", "c", "watch count", "reverse", "x count 1", "reverse", "x count 1", "back 99")
        self.assertIn(" 03 ", out[5])
        self.assertIn(" 02 ", out[7])
        self.assertRegex(out[8], "nothing earlier.*\n=> 0x4000 start")
        self.assertEqual("".join(out).splitlines().count("3"), 1, "the program's output is not repeated")

    def test_changes_hold_through_going_back(self):
        out = self.session("break show", "c", "poke count 7", "step 2", "back", "r", "set a 8", "c")
        self.assertIn("AF 07", out[6])
        self.assertRegex(out[8], "^8\nThe program has ended")

    def test_basic_is_stepped_by_line(self):
        listing = [self.write("a.bas", '10 GOSUB 40\n20 PRINT "x"\n30 END\n40 RETURN\n')]
        self.assertEqual(self.places("step", "break line 30", "c", "back", program=listing),
                         [f"BASIC line {number}" for number in (10, 40, 30, 20)])

    def test_a_script_fails_at_a_bad_command(self):
        self.assertIn("nowhere is not", self.session("break nowhere", "step", status=2)[-1])

    def test_a_terminal_has_completion_and_history(self):
        self.assemble(PROGRAM)
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        with subprocess.Popen([JUMPBLOCK, "debug", *START], cwd=self.folder, stdin=slave, stdout=slave, stderr=slave,
                              env={**os.environ, "TERM": "xterm", "ASAN_OPTIONS": "detect_leaks=0"}) as process:
            os.close(slave)
            self.addCleanup(process.kill)
            for keys, expected in [("", r"\(jb\) $"), ("rw\t", "rwatch"), ("cou\t", "count|nt"),
                                   ("\n", r"Breakpoint 1 .*count(.|\n)*\(jb\) $"),
                                   ("\x1b[A\n", r"Breakpoint 2 .*count(.|\n)*\(jb\) $")]:
                os.write(master, keys.encode())
                seen = ""
                while not re.search(expected if keys != "rw\t" else "atch", seen):
                    if not select.select([master], [], [], 30)[0]:
                        process.kill()
                        self.fail(f"no {expected!r} in {seen!r}")
                    seen += os.read(master, 1000).decode()
            os.write(master, b"quit\n")
            self.assertEqual(process.wait(30), 0)


GDB = os.environ.get("Z80_GDB")  # Debian's gdb-multiarch is built without the Z80


class Protocol(CliTest):
    def setUp(self):
        super().setUp()
        self.assemble(PROGRAM)
        server = subprocess.Popen([JUMPBLOCK, "debug", *START, "--gdb", "0"], cwd=self.folder, stdin=subprocess.DEVNULL,
                                  stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        self.addCleanup(server.communicate)
        self.addCleanup(server.kill)
        self.port = int(re.search(r"127\.0\.0\.1:(\d+)", server.stderr.readline())[1])

    def connect(self):
        self.link = socket.create_connection(("127.0.0.1", self.port), timeout=30)
        self.addCleanup(self.link.close)

    def ask(self, packet, then=b""):
        self.link.sendall(f"${packet}#{sum(packet.encode()) & 255:02x}".encode() + then)
        reply = ""
        while not re.search(r"\$(?!O[0-9a-f]{2})[^#]*#..$", reply):
            reply += self.link.recv(1).decode()
        return re.search(r"\$([^#$]*)#..$", reply)[1]

    def test_registers_memory_breakpoints_and_steps_both_ways(self):
        self.connect()
        self.assertIn("<architecture>z80<", self.ask("qXfer:features:read:target.xml:0,fff"))
        self.assertRegex(self.ask("g"), "^.{20}0040.{28}$")
        for packet, reply in [("Z0,4007,1", "OK"), ("c", "T05swbreak:;"), ("p5", "0740"), ("m4017,1", "03"),
                              ("bs", "T05"),
                              ("p5", "0540"), ("z0,4007,1", "OK"), ("M4017,1:08", "OK"), ("Z3,4017,1", "OK"),
                              ("c", "T05rwatch:4017;"), ("P1=3412", "OK"), ("p1", "3412"), ("M0,2:zz", "E01"),
                              ("p63", "E01"), ("c", "W00")]:
            self.assertEqual(self.ask(packet), reply, packet)

    def test_a_running_program_can_be_interrupted(self):
        self.connect()
        self.assertEqual((self.ask("M4000,2:18fe"), self.ask("c", then=b"\x03")), ("OK", "T02"))

    def test_the_port_is_loopback_only_and_writes_no_files(self):
        with open("/proc/net/tcp") as table:
            listening = [line.split()[1] for line in table if line.split()[3] == "0A"]
        self.assertEqual([address for address in listening if address.endswith(f":{self.port:04X}")],
                         [f"0100007F:{self.port:04X}"])
        self.connect()
        self.assertEqual(self.ask("qRcmd," + b"save x".hex()), "OK")
        self.assertFalse((self.folder / "x").exists())


@unittest.skipUnless(GDB, "set Z80_GDB to a GDB that knows the Z80")
class Gdb(CliTest):
    def test_gdb_breaks_steps_both_ways_watches_and_changes_memory(self):
        self.assemble(PROGRAM)
        with subprocess.Popen([JUMPBLOCK, "debug", *START, "--gdb", "0"], cwd=self.folder, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
            target = re.search(r"target remote 127\.0\.0\.1:\d+", server.stderr.readline())[0]
            commands = [target, "p/x $pc", "stepi", "p/x $bc>>8", "break *0x4007", "continue", "p/x $pc",
                        "reverse-stepi", "p/x $pc",
                        "delete", "p/d *(char*)0x4017", "set *(char*)0x4017=8", "rwatch *(char*)0x4017", "continue",
                        "p/x $af>>8",
                        "monitor list show 1", "monitor save x", "delete", "continue"]
            try:
                client = subprocess.run([GDB, "-nx", "-batch", *(f"-ex={command}" for command in commands)],
                                        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=60)
                output = server.communicate(timeout=30)[0]
            finally:
                server.kill()
        self.assertEqual(re.findall(r"\$\d+ = (\w+)", client.stdout), ["0x4000", "0x3", "0x4007", "0x4005", "3", "0x8"],
                         client.stdout)
        self.assertIn("LD A,(0x4017)", client.stdout)
        self.assertIn("not available through GDB", client.stdout)
        self.assertIn("exited normally", client.stdout)
        self.assertEqual((output, server.returncode), ("8", 0))
