"""Shows a run's events: with a bar in a notebook, and as lines elsewhere."""

from __future__ import annotations

import sys
import time
import warnings
from pathlib import Path
from typing import Any

from ._command import Event
from ._errors import SweepWarning

SECONDS_BETWEEN_LOG_LINES = 30


class Progress:
    def __init__(self, quiet: bool) -> None:
        self.quiet = quiet
        # A kernel has imported it already, and nobody else needs it.
        self.ipython: Any = sys.modules.get("IPython")
        shell = self.ipython and self.ipython.get_ipython()
        self.in_notebook = hasattr(shell, "kernel")
        self.bar: Any = None
        self.line_width = 0
        self.started = self.logged = time.monotonic()

    def show(self, event: Event) -> None:
        if event["event"] == "warning":
            self.clear_line()
            warnings.warn(event["message"], SweepWarning, stacklevel=_depth_of_caller())
        elif event["event"] == "note":
            self.note(event["message"])
        elif event["event"] == "progress" and not self.quiet:
            self.advance(event["done"], event["total"], event["share"])

    def note(self, message: str) -> None:
        if not self.quiet:
            self.clear_line()
            # A notebook paints standard error red.
            print(
                message, file=sys.stdout if self.in_notebook else sys.stderr, flush=True
            )

    def advance(self, done: int, total: int, share: float | None) -> None:
        now = time.monotonic()
        text = f"{done:,} of {total:,} trials"
        if share and share < 1:
            left = round((now - self.started) * (1 - share) / share)
            text += f", ETA {left // 3600}:{left // 60 % 60:02}:{left % 60:02}"
        if self.in_notebook:
            self.draw_bar(text, share)
        elif sys.stderr.isatty():
            print(f"\r{text:{self.line_width}}", end="", file=sys.stderr, flush=True)
            self.line_width = len(text)
        elif now - self.logged >= SECONDS_BETWEEN_LOG_LINES:
            self.logged = now
            self.note(text)

    def draw_bar(self, text: str, share: float | None) -> None:
        value = "" if share is None else f' value="{share:.3f}"'
        shown = {
            "text/plain": text,
            "text/html": f"<progress{value}></progress> {text}",
        }
        if self.bar is None:
            self.bar = self.ipython.display.display(shown, raw=True, display_id=True)
        else:
            self.bar.update(shown, raw=True)

    def clear_line(self) -> None:
        if self.line_width:
            print(f"\r{'':{self.line_width}}\r", end="", file=sys.stderr, flush=True)
            self.line_width = 0

    def close(self) -> None:
        self.clear_line()
        if self.bar is not None:
            self.bar.update({"text/plain": "", "text/html": ""}, raw=True)


def _depth_of_caller() -> int:
    """The `stacklevel` at which a warning points at the user's line."""
    depth = 1
    while Path(sys._getframe(depth).f_code.co_filename).parent == Path(__file__).parent:
        depth += 1
    return depth
