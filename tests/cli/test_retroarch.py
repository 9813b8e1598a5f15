"""The libretro core in a real RetroArch, with a scratch configuration and nothing that reaches a network."""

import shutil
import subprocess
import unittest
from pathlib import Path

from desktop import PATIENCE, WindowTest
from harness import JUMPBLOCK
from pictures import read_png

CORE = Path(JUMPBLOCK).with_name("jumpblock_libretro.so")
SETTINGS = {
    "video_driver": "sdl2", "input_driver": "sdl2", "input_joypad_driver": "null", "audio_driver": "null",
    "menu_driver": "null", "video_gpu_screenshot": "false", "video_vsync": "false", "video_scale": "1",
    "audio_sync": "false", "pause_nonactive": "false", "suspend_screensaver_enable": "false",
    "gamemode_enable": "false", "history_list_enable": "false", "config_save_on_exit": "false",
    "network_cmd_enable": "false", "network_remote_enable": "false", "cheevos_enable": "false",
    "discord_allow": "false", "netplay_public_announce": "false", "network_on_demand_thumbnails": "false",
    "ai_service_enable": "false", "bluetooth_driver": "null", "wifi_driver": "null", "midi_driver": "null",
}


@unittest.skipUnless(shutil.which("retroarch") and CORE.exists(), "RetroArch or the core is missing")
class InRetroArch(WindowTest):
    def retroarch(self, content, frames, **settings):
        """Returns the last picture."""
        if b"__asan_init" in CORE.read_bytes():
            self.skipTest("RetroArch cannot load a sanitized core")
        for file in [CORE, CORE.with_suffix(".info")]:
            shutil.copy(file, self.folder)
        folders = dict.fromkeys(["savefile_directory", "libretro_directory", "libretro_info_path"], self.folder)
        settings = {**SETTINGS, **folders, **settings}
        self.write("retroarch.cfg", "".join(f'{name} = "{value}"\n' for name, value in settings.items()))
        done = subprocess.run(
            ["retroarch", "--verbose", "--config", "retroarch.cfg", "-L", "jumpblock", f"--max-frames={frames}",
             "--max-frames-ss", "--max-frames-ss-path=last.png", self.folder / content],
            cwd=self.folder, env={**self.environment, "HOME": str(self.folder)}, stdin=subprocess.DEVNULL,
            capture_output=True, text=True, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stderr[-3000:])
        self.assertNotIn("Run-Ahead", done.stderr)  # it is mentioned only to say that it does not work
        return read_png(self.read("last.png"))

    def assert_picture_of_run(self, shown, *arguments):
        self.jumpblock("run", *arguments, "--screenshot", "native.png")
        native = read_png(self.read("native.png"))
        self.assertTrue(len(set(native)) > 5 and shown == native[::len(native) // len(shown)])

    def test_a_disc_starts_and_what_it_writes_is_kept_when_running_ahead(self):
        self.jumpblock("media", "new", "game.dsk")
        self.jumpblock("media", "put", "game.dsk",
                       self.write("game.bas", '10 MODE 0:BORDER 6:SAVE"MINE":PEN 3:PRINT "Saved"\n20 GOTO 20\n'))
        original = self.read("game.dsk")
        shown = self.retroarch("game.dsk", 450, run_ahead_enabled="true", run_ahead_secondary_instance="false")
        self.assert_picture_of_run(shown, "game.dsk", "--seconds", 9)
        [copy] = self.folder.glob("game.saved-*")
        self.assertIn("MINE", self.jumpblock("media", "ls", copy).stdout)
        self.assertEqual(self.read("game.dsk"), original)

    def test_a_tape_brings_a_spectrum(self):
        self.jumpblock("media", "new", "game.tap")
        self.jumpblock("media", "put", "game.tap", "--entry", 10,
                       self.write("game.bas", "10 BORDER 2: CLS: CIRCLE INK 1;99,99,20\n20 GO TO 20\n"))
        self.assert_picture_of_run(self.retroarch("game.tap", 150), "game.tap", "--seconds", 3)
