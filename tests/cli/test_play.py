"""The real window, on a virtual display. Programs report what they see through --debug-port."""

import json
import subprocess
import zipfile

from desktop import WindowTest, environment_without_desktop
from harness import CliTest

PORT = ("--debug-port", "0xF0")
SAY = '1000 FOR i=1 TO LEN(a$):OUT &FFF0,ASC(MID$(a$,i,1)):NEXT:RETURN\n'
ECHO = '10 a$="ready:":GOSUB 1000\n20 a$=INKEY$:GOSUB 1000:GOTO 20\n' + SAY


def saying(text):
    return f'10 a$="{text}":GOSUB 1000:END\n' + SAY


class WithoutDisplay(CliTest):
    def test_it_points_to_run(self):
        done = self.jumpblock(status=2, env=environment_without_desktop())
        self.assertRegex(done.stderr, "no display.*`jumpblock run`")

    def test_a_bad_file_is_told_before_any_window(self):
        self.assertIn("missing.dsk: cannot open it", self.jumpblock("missing.dsk", status=2).stderr)


class InWindow(WindowTest):
    def echo(self):
        self.play(self.write("echo.bas", ECHO), *PORT)
        self.wait_for_output(b"ready:")

    def test_characters_follow_the_layout_and_positions_do_not(self):
        self.tool("setxkbmap", "fr")
        self.addCleanup(self.tool, "setxkbmap", "us")
        self.echo()
        # By X key code: the place of Q; 1 with Shift (50); 6 with AltGr (108); the dead circumflex, then space.
        self.press("24", "50+10", "108+15", "34", "65", "24", "24")
        self.wait_for_output(b"ready:a1|^aa")
        self.press("F4", "24", "10")
        self.wait_for_output(b"aaq1")
        self.terminate()
        self.assertEqual(json.loads(self.read("config/jumpblock/settings.json"))["keyboard"], "position")

    def test_paste(self):
        clipboard = subprocess.Popen(["xclip", "-quiet", "-selection", "clipboard", self.write("text", "One, 2\r\n")],
                                     cwd=self.folder, env=self.environment, stderr=subprocess.DEVNULL)
        self.addCleanup(clipboard.wait)
        self.addCleanup(clipboard.kill)
        self.echo()
        self.wait_for(lambda: self.tool("xclip", "-o", "-selection", "clipboard"), "the clipboard")
        self.press("shift+Insert")
        self.wait_for_output(b"ready:One, 2\r")

    def test_sound_and_picture_are_those_of_run(self):
        self.environment.update(SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE="sound.raw")
        self.write("beep.bas", "10 BORDER 6:SOUND 1,142,500,15\n20 GOTO 20\n")
        self.jumpblock("beep.bas", "--seconds", 1.5, "--screenshot", "play.png", env=self.environment)
        self.jumpblock("run", "beep.bas", "--seconds", 1.5, "--screenshot", "run.png")
        self.assertEqual(self.read("play.png"), self.read("run.png"))
        self.assertGreater(max(memoryview(self.read("sound.raw")).cast("h")), 1000)

    def test_the_mouse_works_the_menu(self):
        self.play()
        self.xdotool("mousemove", "--window", self.window, 5, 5, "click", 3)
        self.wait_for_title("(paused)")
        self.xdotool("mousemove", "--window", self.window, 200, 250, "click", 1)  # the last item
        self.assertEqual(self.ended(), "")

    def test_an_archive_asks_which_file_and_watch_follows_it(self):
        def build(text):
            with zipfile.ZipFile(self.folder / "both.zip", "w") as archive:
                archive.writestr("one.bas", saying("wrong"))
                archive.writestr("two.bas", saying(text))

        build("first")
        self.play("both.zip", "--watch", *PORT)
        self.press("Down", "Return")
        self.wait_for_output(b"first")
        build("second")
        self.wait_for_output(b"firstsecond")

    def test_a_signal_keeps_a_changed_disc(self):
        self.jumpblock("media", "new", "work.dsk")
        before = self.read("work.dsk")
        self.play(self.write("save.bas", '5 SAVE"MINE"\n' + saying("saved")), "--disc", "work.dsk", *PORT)
        self.xdotool("keydown", "F7")
        self.addCleanup(self.xdotool, "keyup", "F7")
        self.wait_for_output(b"saved")
        kept = self.terminate().split("The changed disc is kept in ")[1].strip()
        self.assertIn("MINE", self.jumpblock("media", "ls", kept).stdout)
        self.assertEqual(self.read("work.dsk"), before)
