"""Drives headless Chromium over its DevTools pipe: no port, no driver and no package."""

import base64
import json
import os
import select
import shutil
import subprocess
from pathlib import Path
from typing import Any

CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --hide-scrollbars --remote-debugging-pipe""".split()
FLAGS.append("--host-resolver-rules=MAP * ~NOTFOUND")


class Browser:
    """One tab, offline. It notes each error in `errors`, and each address that the page asks for in `requests`."""

    def __init__(self, profile: Path) -> None:
        assert CHROMIUM
        flags = [*FLAGS, f"--user-data-dir={profile}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        # Chromium takes its orders on descriptor 3, and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", CHROMIUM, *flags]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.errors: list[str] = []
        self.requests: list[str] = []
        self._unread, self._calls = b"", 0
        self._loads = 0
        self._session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.call("Network.emulateNetworkConditions", offline=True, latency=0, downloadThroughput=0, uploadThroughput=0)

    def close(self) -> None:
        self._session = {}
        self.call("Browser.close")
        self.process.communicate(timeout=60)

    def _send(self, method: str, **params: Any) -> None:
        assert self.process.stdin
        self._calls += 1
        order = {"id": self._calls, "method": method, "params": params, **self._session}
        self.process.stdin.write(json.dumps(order).encode() + b"\0")

    def call(self, method: str, **params: Any) -> Any:
        self._send(method, **params)
        while (message := self._receive()).get("id") != self._calls:
            pass
        assert "error" not in message, message
        return message["result"]

    def _receive(self) -> Any:
        assert self.process.stdout
        while b"\0" not in self._unread:
            assert select.select([self.process.stdout], [], [], 180)[0], "Chromium does not answer"
            more = self.process.stdout.read(1 << 20)
            assert more, "Chromium has ended"
            self._unread += more
        text, self._unread = self._unread.split(b"\0", 1)
        message = json.loads(text)
        method, params = message.get("method"), message.get("params", {})
        level = params.get("entry", params).get("level") or params.get("type")  # of the log, or of the console
        if method == "Network.requestWillBeSent":
            self.requests.append(params["request"]["url"])
        elif method == "Page.loadEventFired":
            self._loads += 1
        elif method == "Runtime.exceptionThrown" or level == "error":
            self.errors.append(json.dumps(params))
        return message

    def open(self, page: Path, width: int = 1440, height: int = 900, fragment: str = "") -> None:
        """Opens a report afresh, with some text after the # of its address, and waits until it is drawn."""
        self._navigate("about:blank")
        self.errors, self.requests = [], []
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self._navigate(page.resolve().as_uri() + fragment)
        self.wait("document.body.dataset.ready")

    def _navigate(self, url: str) -> None:
        loads = self._loads
        self.call("Page.navigate", url=url)
        while self._loads == loads:
            self._receive()

    def js(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer["exceptionDetails"]
        return answer["result"].get("value")

    def wait(self, condition: str) -> None:
        for _ in range(1200):
            assert not self.errors, self.errors
            if self.js(f"new Promise(done => setTimeout(() => done(Boolean({condition})), 50))"):
                return
        raise TimeoutError(condition)

    def text(self, selector: str) -> str:
        return str(self.js(f"{_find(selector)}.textContent"))

    def table(self, selector: str) -> list[list[str]]:
        """The text of the cells in a table's body."""
        return list(self.js(f"[...{_find(selector + ' tbody')}.rows].map(r => [...r.cells].map(c => c.textContent))"))

    def hover(self, selector: str) -> dict[str, float]:
        """Moves the mouse to the middle of an element, and says where that is."""
        self.js(f"{_find(selector)}.scrollIntoView({{block: 'nearest'}})")
        box = self.boxes(selector)[0]
        place = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        self.call("Input.dispatchMouseEvent", type="mouseMoved", **place)
        if self.js(f"Boolean({_find(selector)}.closest('.js-plotly-plot'))"):
            self.settle()
        return place

    def settle(self) -> None:
        """Waits until a click can no longer be the first of two."""
        self.js("new Promise(done => setTimeout(done, 400))")

    def boxes(self, selector: str) -> list[dict[str, float]]:
        """Where in the window each of some elements is."""
        every = f"[...document.querySelectorAll({json.dumps(selector)})]"
        return list(self.js(f"{every}.map(e => e.getBoundingClientRect().toJSON())"))

    def click(self, selector: str, times: int = 1) -> None:
        place = self.hover(selector)
        for count in range(1, times + 1):
            for event in ("mousePressed", "mouseReleased"):
                self._send("Input.dispatchMouseEvent", type=event, button="left", clickCount=count, **place)
        self.call("Input.dispatchMouseEvent", type="mouseMoved", **place)

    def drag(self, selector: str, start: float, end: float) -> None:
        """Drags along an element's diagonal, from one share of it to another."""
        self.hover(selector)
        box = self.boxes(selector)[0]
        steps = [("mouseMoved", start), ("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)]
        for step, (event, share) in enumerate(steps):
            place = {"x": box["x"] + share * box["width"], "y": box["y"] + share * box["height"]}
            self.call("Input.dispatchMouseEvent", type=event, button="left" if step else "none", **place)
        self.settle()

    def press(self, key: str, on: str | None = None) -> None:
        """Presses Enter or ArrowDown, on an element or wherever the focus is."""
        if on:
            self.js(f"{_find(on)}.focus()")
        code, text = {"Enter": (13, "\r"), "ArrowDown": (40, "")}[key]
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, windowsVirtualKeyCode=code, text=text)
        self.call("Input.dispatchKeyEvent", type="keyUp", key=key, windowsVirtualKeyCode=code)

    def type(self, selector: str, text: str) -> None:
        self.click(selector)
        self.call("Input.insertText", text=text)

    def choose(self, selector: str, value: str) -> None:
        """Picks from a menu, whose list is not drawn in the page and so cannot be clicked."""
        self.js(f"Object.assign({_find(selector)}, {{value: {json.dumps(value)}}}).dispatchEvent(new Event('change'))")

    def screenshot(self, path: Path) -> None:
        size = self.call("Page.getLayoutMetrics")["cssContentSize"]
        shot = self.call("Page.captureScreenshot", captureBeyondViewport=True, clip={**size, "scale": 1})
        path.write_bytes(base64.b64decode(shot["data"]))

    def print_to_a4(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("Page.printToPDF", paperWidth=8.27, paperHeight=11.69)["data"]))


def _find(selector: str) -> str:
    return f"document.querySelector({json.dumps(selector)})"
