"""Finds the `gossip-sweep` command, calls it, and turns its failures into exceptions."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

from ._errors import InputError, SweepError

StrPath = str | os.PathLike[str]
Event = dict[str, Any]

NAME = "gossip-sweep.exe" if os.name == "nt" else "gossip-sweep"
BAD_INPUT = 2
# The command itself gives up saving after about a second.
SECONDS_TO_STOP = 10


def installed() -> StrPath:
    """The command that came with this package. One on the PATH may be another release."""
    if chosen := os.environ.get("GOSSIP_SWEEP"):
        return chosen
    # `pip install --target` puts it beside the package, and records another place.
    places = [Path(__file__).parent.with_name("bin") / NAME]
    for distribution in metadata.distributions(name="gossip-sweep"):
        files = distribution.files or []
        places += [Path(file.locate()) for file in files if file.name == NAME]
    places.append(Path(sysconfig.get_path("scripts")) / NAME)
    for place in places:
        if place.is_file():
            return place
    raise SweepError(f"{NAME} is missing; install the package again with pip")


def call(
    arguments: Sequence[StrPath],
    *,
    program: StrPath | None = None,
    show: Callable[[Event], None] | None = None,
) -> str:
    """Returns the standard output. `show` gets every event but errors, as it comes."""
    program = program or installed()
    errors: list[str] = []
    # A file never fills up while we read the other stream, as a pipe would.
    with tempfile.TemporaryFile() as output:
        try:
            process = subprocess.Popen(
                [program, *arguments],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
                env={**os.environ, "GOSSIP_SWEEP_PYTHON": sys.executable},
            )
        except OSError as cause:
            raise SweepError(f"cannot start {program}: {cause.strerror}") from None
        with process:
            try:
                for line in process.stderr or ():
                    event = _event(line)
                    if event["event"] == "error":
                        errors.append(event["message"])
                    elif show:
                        show(event)
                process.wait()
            finally:
                _stop(process)
        message = "\n".join(errors).strip()
        if process.returncode != 0:
            raise _failure(process.returncode, message.removeprefix("error: "))
        if message:
            print(message, file=sys.stderr)
        output.seek(0)
        return output.read().decode(errors="replace")


def _event(line: str) -> Event:
    """A line that is no event, such as a complaint about usage, counts as an error."""
    try:
        event = json.loads(line)
    except ValueError:
        event = None
    if isinstance(event, dict) and "event" in event:
        return event
    return {"event": "error", "message": line.rstrip("\n")}


def _stop(process: subprocess.Popen[str]) -> None:
    """Lets a command that still runs save its trials and free its folder."""
    process.terminate()
    try:
        process.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _failure(status: int, message: str) -> SweepError:
    if status == BAD_INPUT:
        return InputError(message)
    if status < 0:
        message = f"{message}\n{NAME} was ended by signal {-status}".strip()
    return SweepError(message or f"{NAME} failed with status {status}")
