"""Processes, waiting, HTTP, and the commands that the docs give."""

import os
import re
import shlex
import signal
import ssl
import subprocess
import tempfile
import textwrap
import time
import unittest
import urllib.request
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BUILD_FOLDER", ROOT / "build"))
POSTGRES = max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: int(path.parent.name))
PATIENCE_S = 120

Command = str | Sequence[str | Path]
T = TypeVar("T")


def documented(page: Path, name: str) -> str:
    """The block under <!-- tested: NAME --> in a page of the docs."""
    block = re.search(rf"<!-- tested: {name} -->\n\n((?:    .*\n)+)", page.read_text())
    assert block, f"{page} has no block called {name}"
    return textwrap.dedent(block[1])


def remap(text: str, places: Mapping[str, str | Path]) -> str:
    """Replaces each key that starts a word, an option's value or a URL's host, in one pass."""
    keys = "|".join(re.escape(key) for key in sorted(places, key=len, reverse=True))
    return re.sub(rf"(?<![\w.])(?:{keys})(?![\w])", lambda found: str(places[found[0]]), text)


def eventually(what: str, attempt: Callable[[], T]) -> T:
    """Returns the first true result. A failed command or connection counts as not yet."""
    deadline = time.monotonic() + PATIENCE_S
    while True:
        last: object
        try:
            if last := (result := attempt()):
                return result
        except (AssertionError, OSError) as error:
            last = error
        assert time.monotonic() < deadline, f"gave up waiting for {what}: {last!r}"
        time.sleep(0.5)


def fetch(url: str, authority: Path | None = None, body: str | None = None, token: str = "") -> str:
    """Raises OSError for any status but success."""
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    if body:
        headers["Content-Type"] = "application/json"
    tls = ssl.create_default_context(cafile=authority) if authority else None
    opener = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=tls)
    )
    request = urllib.request.Request(url, body.encode() if body else None, headers)
    with opener.open(request, timeout=30) as response:
        return str(response.read().decode())


class Process(subprocess.Popen[bytes]):
    """A program in the background, which dies with the test and logs to a file."""

    def __init__(self, words: Sequence[str | Path], log: Path, **options: Any) -> None:
        self._log = log
        with log.open("wb") as out:
            super().__init__(["setpriv", "--pdeathsig", "TERM", *words], stdin=subprocess.DEVNULL,
                             stdout=out, stderr=out, **options)

    def log(self) -> str:
        return self._log.read_text(errors="replace")

    def end(self, number: int = signal.SIGTERM) -> int:
        self.send_signal(number)
        return self.wait(PATIENCE_S)


class Case(unittest.TestCase):
    """A test that works in a temporary folder, with the built programs on its PATH."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="oxiward-ops-")))
        self.environment = {
            name: value for name, value in os.environ.items()
            if not name.startswith(("OXIWARD_", "PG"))
        } | {"no_proxy": "*"}
        self.use_programs_in(BUILD / "bin")
        self._processes: list[Process] = []
        self.addCleanup(self._end_processes)

    def use_programs_in(self, folder: Path) -> None:
        self.environment["PATH"] = f"{folder}:{POSTGRES}:{os.environ['PATH']}:/usr/sbin"

    def attempt(self, command: Command, stdin: str = "",
                **variables: str) -> subprocess.CompletedProcess[str]:
        """Runs a list of words, or a shell script, to its end."""
        words = ["bash", "-euc", command] if isinstance(command, str) else command
        return subprocess.run(words, cwd=self.folder, env=self.environment | variables, input=stdin,
                              capture_output=True, text=True)

    def output(self, command: Command, stdin: str = "", **variables: str) -> str:
        """The same, for a command that must succeed."""
        done = self.attempt(command, stdin, **variables)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout[-4000:]}{done.stderr}")
        return done.stdout.strip()

    def start(self, command: Command, **variables: str) -> Process:
        words = shlex.split(command) if isinstance(command, str) else command
        log = self.folder / f"{len(self._processes)}.log"
        process = Process(words, log, cwd=self.folder, env=self.environment | variables)
        self._processes.append(process)
        return process

    def _end_processes(self) -> None:
        # CTest shows this only for a test that has failed.
        for process in reversed(self._processes):
            process.end()
            print(f"---- {process.args!r}\n{process.log()[-2000:]}")
