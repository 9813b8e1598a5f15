"""jumpblock web, and its page and module in a real browser."""

import base64
import functools
import gzip
import http.server
import json
import re
import shutil
import subprocess
import threading
import unittest
import zipfile
from unittest import mock

from browser import ALT, CHROMIUM, CTRL, SHIFT, Browser
from harness import ROOT, CliTest

HOSTILE = "<img src=x onerror=alert(1)><!--<script>&amp;\"'@CORE@"

# How many of the canvas's pixels differ from those of a PNG, which has each row once or twice.
DIFFERENCE = """(async png => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), c => c.charCodeAt(0))]));
    const [shown, wanted] = [document.querySelector('canvas'), image].map(source => {
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
        context.imageSmoothingEnabled = false;
        context.drawImage(source, 0, 0, image.width, image.height);
        return new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
    });
    return shown.filter((pixel, index) => pixel !== wanted[index]).length;
})"""

IN_STORE = """use => new Promise(resolve => indexedDB.open(`jumpblock:${location.pathname}`).onsuccess = event => {
    const request = use(event.target.result.transaction('changed-media').objectStore('changed-media'));
    request.onsuccess = () => resolve(request.result);
})"""

# A sample has PATH for the page's path, and images in base 64.
STORE_SAMPLE = """sample => new Promise(resolve => {
    const named = name => name.replace('PATH', location.pathname), { name, version, store, keyPath, records } =
        sample.indexedDB;
    Object.entries(sample.localStorage).forEach(([key, value]) => localStorage.setItem(named(key), value));
    const request = indexedDB.open(named(name), version);
    request.onupgradeneeded = () => {
        const made = request.result.createObjectStore(store, { keyPath });
        records.forEach(each => made.put({ ...each, image: Uint8Array.from(atob(each.image), c => c.charCodeAt(0)) }));
    };
    request.onsuccess = () => resolve(request.result.close());
})"""


class WebTest(CliTest):
    def setUp(self):
        super().setUp()
        if "built without" in self.jumpblock("web", "--module", "/dev/null", status=2).stderr:
            self.skipTest("this build has no WebAssembly core")

    def disc(self, name, **listings):
        self.jumpblock("media", "new", name)
        for stem, listing in listings.items():
            self.jumpblock("media", "put", name, self.write(f"{stem}.bas", listing))
        return name

    def ambiguous_disc(self):
        return self.disc("two.dsk", left='10 PRINT "went left"\n', right='10 PRINT "went right"\n')


class Command(WebTest):
    def test_a_bad_or_ambiguous_file_gets_the_usual_message_and_no_page(self):
        for name in [self.write("cut.dsk", b"MV - CPCEMU Disk-File\r\n"), "absent.dsk", self.ambiguous_disc()]:
            refusal = self.jumpblock("web", name, "-o", "page.html", status=2).stderr
            self.assertEqual(refusal, self.jumpblock("run", name, status=2).stderr)
            self.assertFalse((self.folder / "page.html").exists())

    def test_the_page_needs_a_name_that_is_not_an_input(self):
        listing = self.write("a.bas", "10 END\n")
        self.assertIn("-o PAGE.html", self.jumpblock("web", listing, status=2).stderr)
        self.assertIn("would replace", self.jumpblock("web", listing, "-o", listing, status=2).stderr)
        self.assertEqual(self.read(listing), b"10 END\n")

    def test_the_page_does_not_depend_on_where_its_file_was(self):
        self.disc("game.dsk", game="10 END\n")
        self.jumpblock("web", "game.dsk", "-o", "a.html")
        self.jumpblock("web", self.write("private/game.dsk", self.read("game.dsk")), "-o", "b.html")
        self.assertTrue(self.read("a.html") == self.read("b.html"))


class Archives(CliTest):
    @unittest.skipUnless(shutil.which("node"), "Node.js is not on PATH")
    def test_the_page_s_reader(self):
        """With archives from two other writers: Python's, in the 64-bit form too, and CMake's, which streams."""
        self.write("game.dsk", bytes(range(256)) * 20)
        for name, wide in [("python.zip", False), ("wide.zip", True)]:
            with mock.patch("zipfile.ZIP64_LIMIT", 0 if wide else zipfile.ZIP64_LIMIT):
                with zipfile.ZipFile(self.folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
                    archive.writestr("__MACOSX/._game.dsk", "fork", zipfile.ZIP_STORED)
                    archive.write(self.folder / "game.dsk", "game.dsk")
                    archive.comment = b"A comment"
        subprocess.run(["cmake", "-E", "tar", "cf", "cmake.zip", "--format=zip", "game.dsk"], cwd=self.folder)
        done = subprocess.run(["node", ROOT / "tests" / "web" / "archives.mjs"], cwd=self.folder, timeout=120,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(done.returncode, 0, done.stdout)


@unittest.skipUnless(CHROMIUM, "Chromium is not on PATH")
class InBrowser(WebTest):
    browser = None

    def setUp(self):
        super().setUp()
        if not InBrowser.browser:
            InBrowser.browser = Browser()
            self.addClassCleanup(self.browser.close)
        self.browser.events.clear()

    def tearDown(self):
        self.assertEqual(self.browser.reported("Runtime.exceptionThrown"), [])
        requests = [event["request"]["url"] for event in self.browser.reported("Network.requestWillBeSent")]
        self.assertEqual([url for url in requests if not re.match(r"file:|data:|blob:|http://127\.0\.0\.1:", url)], [])

    def open(self, *arguments, **device):
        self.jumpblock("web", *arguments, "-o", "page.html")
        self.browser.visit((self.folder / "page.html").as_uri(), **device)
        self.browser.wait("document.body?.ariaBusy === 'false'", lambda: self.text("#problem"))

    def text(self, selector):
        return self.browser.evaluate(f"document.querySelector('{selector}')?.textContent ?? ''")

    def expect(self, wanted, selector="#transcript"):
        self.browser.wait(lambda: wanted in self.text(selector),
                          lambda: f"{wanted!r} in {self.text(selector)!r} {self.text('#problem')}")

    def expect_picture_of(self, *arguments):
        self.jumpblock("run", *arguments, "--screenshot", "native.png")
        script = f"{DIFFERENCE}('{base64.b64encode(self.read('native.png')).decode()}')"
        self.browser.wait(lambda: self.browser.evaluate(script) == 0, lambda: self.browser.evaluate(script))

    def type(self, text):
        """As fast as can be, on a layout where no character is in its English place."""
        for character in text:
            if character in "\n ":
                self.browser.key(*{"\n": ("Enter", "Enter"), " ": (" ", "Space")}[character])
            else:
                self.browser.key(character, "KeyQ", CTRL | ALT if character == "|" else 0)

    def paste(self, text):
        self.browser.evaluate(f"""{{ const clipboardData = new DataTransfer();
            clipboardData.setData('text/plain', {json.dumps(text)});
            dispatchEvent(new ClipboardEvent('paste', {{ clipboardData }})); }}""")

    def choose(self, select, value):
        self.browser.evaluate(f"document.querySelector('{select}').value = '{value}'")

    def test_typing_gives_the_native_pixels_on_a_cpc(self):
        listing = self.write("a.bas", "10 MODE 0:FOR i=1 TO 13:MOVE 0,0:DRAW i*48,399,i:NEXT:PRINT 7:INPUT a$\n")
        self.open(listing, "--turbo", "--green")
        self.expect("7")
        self.type('Hello "|" 100\n')
        self.expect_picture_of(listing, "--turbo", "--green", "--type", 'Hello "|" 100\\n')

    def test_typing_gives_the_native_pixels_on_a_spectrum(self):
        listing = self.write("a.bas", '10 BORDER 2: CIRCLE 99,99,40: PRINT "go": INPUT LINE a$: PRINT INK 4;a$\n')
        self.open(listing, "--turbo", "--machine", "zx48")
        self.expect("go")
        self.type("Hello+100\n")
        self.expect_picture_of(listing, "--turbo", "--machine", "zx48", "--type", "Hello+100\\n")

    def test_typing_gives_the_native_pixels_on_a_pcw(self):
        self.open("--machine", "pcw8256", "--command", "dir")
        self.expect("No File")
        self.type("dir a*.*\n")
        self.expect_picture_of("--machine", "pcw8256", "--command", "dir", "--type", "dir a*.*\\n")

    def test_keys_by_position_as_a_joystick_from_a_gamepad_and_pasted(self):
        self.open(self.write("a.bas", """10 PRINT "go":FOR i=1 TO 2:LINE INPUT a$:PRINT "<";a$;">":NEXT
                                         20 WHILE JOY(0)<>17:WEND:PRINT "keys":WHILE JOY(0)<>40:WEND:PRINT "pad"\n"""))
        self.expect("go")
        self.choose("#mode", "position")
        self.browser.key("Shift", "ShiftLeft", SHIFT, ["keyDown"])
        self.browser.key("A", "KeyQ", SHIFT)
        self.browser.key("Shift", "ShiftLeft", 0, ["keyUp"])
        self.type("\n")
        self.expect("<Q>")
        self.paste("{x}\r\n")
        self.expect("<{x}>")
        self.choose("#mode", "joystick")
        for kind in ["keyDown", "keyUp"]:
            self.browser.key("ArrowUp", "ArrowUp", kinds=[kind])
            self.browser.key("w", "KeyZ", kinds=[kind])
            self.expect("keys")
        self.browser.evaluate("navigator.getGamepads = () => [null, { axes: [1, 0], buttons: [{}, { pressed: 1 }] }]")
        self.expect("pad")

    def test_touch_keyboard_and_joystick(self):
        self.open(self.write("a.bas", """10 PRINT "go":LINE INPUT a$:PRINT "<";a$;">"
                                         20 WHILE JOY(0)<>20:WEND:PRINT "left and fire"\n"""),
                  width=360, height=700, touch=True)
        self.expect("go")
        for key in ["SHIFT", "h", "i", "MORE", "?", "ENTER"]:
            self.browser.tap(f"[data-key='{key}']")
        self.expect("<Hi?>")
        self.browser.tap("#show-pad")
        self.browser.wait("document.body.dataset.touch === 'pad'")
        self.browser.touch(self.browser.point("#stick", across=0.1), self.browser.point("#fire"))
        self.expect("left and fire")
        self.browser.touch()
        self.assertEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 360)

    def test_dropped_files_start_ask_or_are_refused(self):
        self.open("--turbo")
        self.assertIn("no original ROM", self.text("#colophon"))
        self.browser.drop(self.folder / self.write("a.bas.gz", gzip.compress(b'10 PRINT "unpacked"\n')))
        self.expect("unpacked")

        self.jumpblock("media", "new", "zx.tap")
        self.jumpblock("media", "put", "zx.tap", self.write("zx.bas", '10 PRINT "from tape"\n'), "--entry", "10")
        with zipfile.ZipFile(self.folder / "set.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("notes.txt", "Not a program")
            archive.write(self.folder / self.ambiguous_disc(), "two.dsk")
            archive.write(self.folder / "zx.tap", HOSTILE + ".tap")
        self.browser.drop(self.folder / "set.zip")
        self.expect(f"two.dsk{HOSTILE}.tapCancel", ".question")
        self.browser.click(".question [value='1']")
        self.expect("from tape")
        self.expect("Spectrum", "#machine")

        self.browser.drop(self.folder / "two.dsk")
        self.expect("several programs", ".question")
        self.browser.evaluate("document.querySelector('.question input').value = 'RUN\"RIGHT'")
        self.browser.click(".question .primary")
        self.expect("went right")

        for name, content, cause in [("cut.zip", self.read("set.zip")[:-30], "truncated or damaged"),
                                     ("cut.gz", self.read("a.bas.gz")[:-9], "truncated or damaged"),
                                     (HOSTILE + ".bin", bytes(range(256)), "not a disc")]:
            self.browser.drop(self.folder / self.write(name, content))
            self.expect(f"{name}: ", "#problem")
            self.assertIn(cause, self.text("#problem"))
        self.assertEqual(self.text("#title"), "two.dsk")
        self.assertEqual(self.browser.evaluate("document.images.length"), 0)

    def test_names_commands_and_guest_text_stay_text(self):
        name = self.disc(HOSTILE + ".dsk")
        self.open(name, "--command", 'PRINT "</script></title><img src=x>"')
        self.expect("</script></title><img src=x>")
        self.assertEqual(self.text("#title"), name)
        self.browser.click("#show-menu")
        self.expect(name, "#media")
        self.expect("<img src=x>", "#screen-text")
        self.browser.evaluate("menu.close()")
        self.browser.drop(self.folder / self.disc("noted.dsk", **{"a&lt": "10 END\n"}))
        self.expect("A&LT", "#note")
        self.assertEqual(self.browser.evaluate("[document.images.length, document.scripts.length]"), [0, 4])
        self.assertEqual(self.browser.reported("Page.javascriptDialogOpening"), [])
        self.assertNotIn(b"<img", self.read("page.html"))

    def test_a_changed_disc_outlives_restart_and_reload_and_download_until_it_is_forgotten(self):
        self.open(self.disc("game.dsk", game="""10 OPENIN "n.bas":LINE INPUT #9,n$:CLOSEIN:n=VAL(n$)+1
                                                20 OPENOUT "n.bas":PRINT #9,n:CLOSEOUT:PRINT "visit";n\n""", n="1\n"),
                  "--turbo", "--command", 'RUN"GAME')
        self.expect("visit 2")
        self.browser.click("#restart")
        self.expect("visit 3")
        self.browser.click("#pause")
        self.expect("game.dsk has changed", "#shelf")
        self.open()
        self.assertEqual([e["type"] for e in self.browser.reported("Page.javascriptDialogOpening")], ["beforeunload"])
        self.expect("earlier visit", "#shelf")
        self.browser.click("#shelf .primary")
        self.browser.wait((self.browser.downloads / "game.dsk").exists)
        saved = self.jumpblock("media", "get", self.browser.downloads / "game.dsk", "n.bas", "-o", "-").stdout
        self.assertEqual(saved.split()[0], "3")
        self.open()
        self.expect("sent to your downloads", "#shelf")  # which the user may have cancelled
        self.browser.click("#shelf button:last-child")
        self.assertEqual(self.text("#shelf"), "")
        self.assertEqual(self.stored(), [])

    def test_the_disc_that_a_pcw_gives_itself_is_kept_too(self):
        self.open(self.write("tool.com", b"\xC9"), "--turbo")
        self.paste("ren kept.com=tool.com\n")
        self.expect("tool.dsk has changed", "#shelf")
        self.browser.click("#shelf .primary")
        self.browser.wait((self.browser.downloads / "tool.dsk").exists)
        self.assertIn("KEPT.COM", self.jumpblock("media", "ls", self.browser.downloads / "tool.dsk").stdout)

    def stored(self):
        return self.browser.evaluate(f"({IN_STORE})(store => store.getAllKeys())")

    def test_what_the_first_release_stored_is_taken_up(self):
        sample = json.loads(gzip.decompress((ROOT / "tests" / "samples" / "web-1.json.gz").read_bytes()))
        self.write("page.html", "<title>An earlier visit</title>")
        self.browser.visit((self.folder / "page.html").as_uri())
        self.browser.wait("document.title === 'An earlier visit'")
        self.browser.evaluate(f"({STORE_SAMPLE})({json.dumps(sample)})")
        self.open("--turbo")
        self.assertEqual(self.browser.evaluate("[mode.value, scheme.value]"), ["joystick", "qaop"])
        self.expect("game.dsk was changed on an earlier visit", "#shelf")
        self.browser.click("#shelf button:nth-of-type(2)")
        self.choose("#mode", "typing")
        self.type('cat:save"x\n')
        self.expect("MINE")
        self.expect("game.dsk has changed", "#shelf")
        [key] = self.stored()
        self.assertNotEqual(key, sample["indexedDB"]["records"][0]["id"])  # another tab may have it too

    def test_a_browser_that_stores_nothing_is_admitted(self):
        self.open(self.disc(HOSTILE + ".dsk"), "--turbo", "--command", "PRINT 6*7")
        self.expect("42")
        self.browser.evaluate("IDBObjectStore.prototype.put = function () { this.transaction.abort(); }")
        self.type('save"x\n')
        self.expect(f"{HOSTILE}.dsk has changed, and this browser will not keep it", "#shelf")
        self.assertEqual(self.browser.evaluate("document.images.length"), 0)
        self.browser.click("#shelf button:last-child")

    def test_sound_is_scheduled_end_to_end_and_stops_when_hidden(self):
        self.open("--command", "SOUND 1,142,30000,15")
        self.browser.evaluate("""window.played = [];
            const start = AudioBufferSourceNode.prototype.start;
            AudioBufferSourceNode.prototype.start = function (when) {
                const samples = this.buffer.getChannelData(0);
                window.audio = this.context;
                played.push([Math.round(when * 48000), samples.length, Math.max(...samples) - Math.min(...samples)]);
                start.call(this, when);
            }""")
        self.browser.click("#screen")
        self.browser.wait("""played.filter(([when, length, swing], index) =>
                             swing > 0.05 && played[index + 1]?.[0] === when + length).length > 20""")
        self.browser.evaluate("""Object.defineProperty(document, 'hidden', { value: true });
                                 document.dispatchEvent(new Event('visibilitychange'))""")
        self.browser.wait("audio.state === 'suspended'")

    def test_the_module_and_its_example_work_from_a_static_host(self):
        self.jumpblock("web", "--module", "site")
        listing = self.write("site/a.bas", '10 POKE 40000,PEEK(40001)+1:PRINT "sum";SIN(1)+2\n')
        handler = type("Quiet", (http.server.SimpleHTTPRequestHandler,), {"log_message": lambda *_: None})
        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0),
                                                 functools.partial(handler, directory=self.folder / "site"))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.browser.visit(f"http://127.0.0.1:{server.server_port}/example.html")
        self.expect("Hello from BASIC", "pre")

        for model in ["cpc464", "zx128"]:
            native = self.jumpblock("run", listing, "--machine", model, "--save-state", "site/native.state").stdout
            result = self.browser.evaluate("""(async model => {
                const jumpblock = await (await import('./jumpblock.js')).Jumpblock.load();
                let text = '', refusal;
                const machine = await jumpblock.create({ model, onText: more => text += more });
                machine.start({ name: 'a.bas', data: await (await fetch('a.bas')).text() });
                const stop = machine.run(20), state = machine.saveState();
                machine.poke(40000, 99);
                const peeks = [machine.peek(40000)];
                machine.loadState(state);
                peeks.push(machine.peek(40000));
                const screen = machine.screenText();
                machine.reset();
                machine.loadState(await (await fetch('native.state', { cache: 'no-store' })).arrayBuffer());
                try { machine.type('{NONE}'); } catch (error) { refusal = `${error}`; }
                return { text, stop, peeks, refusal, sameScreen: screen === machine.screenText() };
            })""" + f"({json.dumps(model)})")
            self.assertEqual(result, {"text": native, "stop": "prompt", "peeks": [99, 1], "sameScreen": True,
                                      "refusal": f'JumpblockError: the {model} has no key named "NONE"'})
