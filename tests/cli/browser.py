"""Headless Chromium, driven by its DevTools protocol over a pair of pipes."""

import json
import os
import select
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--mute-audio", "--remote-debugging-pipe"]
PATIENCE = 60  # seconds, for a busy machine
ALT, CTRL, SHIFT = 1, 2, 8


class Browser:
    """One tab. `events` gathers what it reports."""

    def __init__(self):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.downloads = Path(self.profile.name) / "downloads"
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        # Chromium reads descriptor 3 and writes 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", CHROMIUM, *FLAGS, *as_root,
             f"--user-data-dir={self.profile.name}", "about:blank"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.received, self.count, self.events, self.tab = b"", 0, [], {}
        self.call("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(self.downloads))
        pages = self.wait(lambda: [t for t in self.call("Target.getTargets")["targetInfos"] if t["type"] == "page"])
        self.tab = self.call("Target.attachToTarget", targetId=pages[0]["targetId"], flatten=True)
        for domain in ["Page", "Runtime", "Network", "Log"]:
            self.call(f"{domain}.enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)

    def close(self):
        self.tab = {}
        self.send("Browser.close")
        try:
            self.process.communicate(timeout=PATIENCE)
        finally:
            self.process.kill()
            self.profile.cleanup()

    def send(self, method, **parameters):
        self.count += 1
        message = {"id": self.count, "method": method, "params": parameters, **self.tab}
        self.process.stdin.write(json.dumps(message).encode() + b"\0")
        self.process.stdin.flush()
        return self.count

    def receive(self):
        while b"\0" not in self.received:
            ready = select.select([self.process.stdout], [], [], PATIENCE)[0]
            data = os.read(self.process.stdout.fileno(), 1 << 20) if ready else b""
            assert data, "Chromium does not answer"
            self.received += data
        message, self.received = self.received.split(b"\0", 1)
        return json.loads(message)

    def call(self, method, **parameters):
        number = self.send(method, **parameters)
        while (message := self.receive()).get("id") != number:
            self.events.append(message)
            if message.get("method") == "Page.javascriptDialogOpening":
                self.send("Page.handleJavaScriptDialog", accept=True)
        assert "error" not in message, f"{method}: {message['error']}"
        return message["result"]

    def reported(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def evaluate(self, script):
        reply = self.call("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in reply, reply["exceptionDetails"]
        return reply["result"].get("value")

    def wait(self, condition, explain=lambda: ""):
        """Until a function or a script gives something true, which is returned."""
        deadline = time.monotonic() + PATIENCE
        while not (result := condition() if callable(condition) else self.evaluate(condition)):
            assert time.monotonic() < deadline, f"waited in vain for {condition} {explain()}"
            time.sleep(0.05)
        return result

    def visit(self, url, width=800, height=600, touch=False, scale=1):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=scale,
                  mobile=touch)
        self.call("Emulation.setTouchEmulationEnabled", enabled=touch, maxTouchPoints=5)
        self.call("Page.navigate", url=url)

    def point(self, selector, across=0.5, down=0.5):
        box = self.wait(f"document.querySelector({json.dumps(selector)})?.getBoundingClientRect().toJSON()")
        assert box["width"], f"{selector} is not shown"
        return {"x": box["x"] + across * box["width"], "y": box["y"] + down * box["height"]}

    def click(self, selector):
        point = self.point(selector)
        for kind in ["mousePressed", "mouseReleased"]:
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **point)

    def touch(self, *points):
        """Puts fingers down, or with none lifts them."""
        self.call("Input.dispatchTouchEvent", type="touchStart" if points else "touchEnd",
                  touchPoints=[{"id": number, **point} for number, point in enumerate(points)])

    def tap(self, selector):
        self.touch(self.point(selector))
        self.touch()

    def key(self, key, code, modifiers=0, kinds=("keyDown", "keyUp")):
        for kind in kinds:
            self.call("Input.dispatchKeyEvent", type=kind, key=key, code=code, modifiers=modifiers)

    def drop(self, *paths):
        data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
        for kind in ["dragEnter", "dragOver", "drop"]:
            self.call("Input.dispatchDragEvent", type=kind, x=200, y=200, data=data)
