"""Run the qmax command, and pass Ctrl-C on to it."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from typing import IO, Any

from ._result import QmaxError

# The command runs in a process group of its own. Otherwise it would get Ctrl-C from both the terminal
# and us, and a second one kills it. If Python itself is killed, the command ends at its next line of
# progress, which has no reader.
if sys.platform == "win32":
    _INTERRUPT, _FLAGS = signal.CTRL_BREAK_EVENT, subprocess.CREATE_NEW_PROCESS_GROUP
else:
    _INTERRUPT, _FLAGS = signal.SIGINT, 0
_EXIT_INTERRUPTED = 130


def run(arguments: list[str], progress: bool) -> tuple[dict[str, Any] | None, bool]:
    """Return the JSON object that the command prints, and whether it was interrupted; only then is there none."""
    messages: list[str] = []
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(
            [_binary(), *arguments], stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE,
            encoding="utf-8", errors="replace", start_new_session=True, creationflags=_FLAGS)
        listener = threading.Thread(target=_listen, args=(process.stderr, messages, progress), daemon=True)
        try:
            listener.start()
            interrupted = _wait(process) or process.returncode == _EXIT_INTERRUPTED
        finally:
            process.kill()  # does nothing once it has ended
            process.wait()
        listener.join()
        output.seek(0)
        text = output.read()
    if process.returncode != 0 and not interrupted:
        errors = [line[len("qmax: "):] for line in messages if line.startswith("qmax: ")]
        cause = errors[-1] if errors and process.returncode > 0 else f"qmax ended with status {process.returncode}"
        raise QmaxError(cause.strip())
    printed = json.loads(text) if text else {}
    return printed if "status" in printed else None, interrupted


def _binary() -> str:
    name = os.environ.get("QMAX_BINARY") or "qmax"
    path = shutil.which(name)
    if path is None:
        raise QmaxError(f"cannot find the program {name}: install qmax on PATH, or set QMAX_BINARY to its path")
    return path


def _listen(stream: IO[str], messages: list[str], progress: bool) -> None:
    with stream:
        for line in stream:
            messages.append(line)
            if progress:
                print(line, end="", file=sys.stderr)


def _wait(process: subprocess.Popen[str]) -> bool:
    """Wait for the end, and return whether Ctrl-C asked for it. A second Ctrl-C is raised."""
    try:
        _wait_interruptibly(process)
    except KeyboardInterrupt:
        process.send_signal(_INTERRUPT)
        _wait_interruptibly(process)
        return True
    return False


def _wait_interruptibly(process: subprocess.Popen[str]) -> None:
    # Windows delivers no Ctrl-C during a wait, so the waits are short.
    while process.returncode is None:
        try:
            process.wait(0.2)
        except subprocess.TimeoutExpired:
            pass
