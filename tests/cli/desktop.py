"""What the tests of the window share: a display of their own, and a user at its keyboard and mouse."""

import os
import signal
import subprocess
import time

from harness import JUMPBLOCK, CliTest

PATIENCE = 60  # seconds; nothing that works waits this long


def environment_without_desktop():
    """Keeps SDL away from the user's own display, input method and buses. The libraries under it hold memory until the
    end, which is no leak of ours."""
    kept = {name: value for name, value in os.environ.items()
            if not name.startswith(("SDL_", "DISPLAY", "WAYLAND_", "XMODIFIERS"))}
    return {**kept, "SDL_VIDEODRIVER": "x11", "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "DBUS_SYSTEM_BUS_ADDRESS": "disabled:", "ASAN_OPTIONS": "detect_leaks=0"}


class Display:
    def __init__(self):
        self.server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1280x960x24", "-nolisten", "tcp",
                                        "-noreset"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.name = ":" + self.server.stdout.readline().decode().strip()

    def close(self):
        self.server.terminate()
        self.server.communicate()


class WindowTest(CliTest):
    @classmethod
    def setUpClass(cls):
        cls.display = Display()
        cls.addClassCleanup(cls.display.close)

    def setUp(self):
        super().setUp()
        self.environment = dict(
            environment_without_desktop(), DISPLAY=self.display.name, LC_ALL="C.UTF-8",
            XDG_CONFIG_HOME=str(self.folder / "config"), XDG_DATA_HOME=str(self.folder / "data"),
            SDL_AUDIODRIVER="dummy", SDL_RENDER_DRIVER="software", SDL_FRAMEBUFFER_ACCELERATION="0",
            SDL_MOUSE_FOCUS_CLICKTHROUGH="1")
        self.write("config/jumpblock/settings.json", '{"window_width": 400, "window_height": 300}')

    def tool(self, *command, **options):
        return subprocess.run(list(map(str, command)), env=self.environment, capture_output=True, text=True,
                              timeout=PATIENCE, **options).stdout

    def xdotool(self, *arguments):
        return self.tool("xdotool", *arguments)

    def wait_for(self, condition, what):
        limit = time.monotonic() + PATIENCE
        while not (result := condition()):
            self.assertLess(time.monotonic(), limit, f"waited in vain for {what}; output: {self.read('stdout')}")
            self.assertIsNone(self.process.poll(), self.read("stderr"))
            time.sleep(0.02)
        return result

    def play(self, *arguments):
        """Opens a window and gives it the keyboard."""
        with open(self.folder / "stdout", "wb") as stdout, open(self.folder / "stderr", "wb") as stderr:
            self.process = subprocess.Popen([JUMPBLOCK, *map(str, arguments)], cwd=self.folder, env=self.environment,
                                            stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr)
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)
        self.window = self.wait_for(lambda: self.xdotool("search", "--onlyvisible", "--name", " - Jumpblock").strip(),
                                    "the window")
        self.xdotool("windowfocus", "--sync", self.window)

    def press(self, *keys):
        self.xdotool("key", *keys)

    def wait_for_output(self, text):
        self.wait_for(lambda: text in self.read("stdout"), text)

    def wait_for_title(self, ending):
        self.wait_for(lambda: self.xdotool("getwindowname", self.window).strip().endswith(ending), ending)

    def ended(self, status=0):
        """Waits for the program to end, and returns what it wrote to standard error."""
        self.assertEqual(self.process.wait(PATIENCE), status, self.read("stderr"))
        return self.read("stderr").decode()

    def terminate(self):
        self.process.terminate()
        return self.ended(-signal.SIGTERM)
