"""Progress and interrupts, in a real Jupyter kernel and in a script."""

import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest
from gossip_sweep import run
from jupyter_client import BlockingKernelClient, KernelManager

Kernel = tuple[KernelManager, BlockingKernelClient]
Message = dict[str, Any]

GRID = {"algorithm": "blind-match", "topology": "ring", "n": 64, "k": 8}
START = f"""
import gossip_sweep
sweep = {{"trials": 10**9, "grid": {GRID}}}
gossip_sweep.run(sweep, "out", threads=1)
"""
PATIENCE = 120


@pytest.fixture
def kernel(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Kernel]:
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    manager = KernelManager(transport="ipc", ip="kernel")
    manager.start_kernel()
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(PATIENCE)
        yield manager, client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_notebook_shows_progress_and_survives_an_interrupt(kernel: Kernel) -> None:
    manager, client = kernel
    messages: list[Message] = []

    def execute(code: str, hook: Callable[[Message], None] = messages.append) -> Any:
        reply = client.execute_interactive(code, output_hook=hook, timeout=PATIENCE)
        return reply["content"]

    def interrupt_once_trials_are_done(message: Message) -> None:
        if message["msg_type"] == "update_display_data" and not messages:
            bar = message["content"]["data"]["text/html"]
            if re.match(r"<progress value.*> [1-9][\d,]* of 1,000,000,000", bar):
                messages.append(message)
                manager.interrupt_kernel()

    assert (
        execute(START, interrupt_once_trials_are_done)["ename"] == "KeyboardInterrupt"
    )
    reply = execute("gossip_sweep.run({**sweep, 'trials': 1}, 'out')")
    assert reply["status"] == "ok"
    contents = [message["content"] for message in messages]
    assert "reused 1" in "".join(content.get("text", "") for content in contents)
    (result,) = (c for c in contents if "execution_count" in c and "data" in c)
    assert "rounds_mean" in result["data"]["text/html"]


def test_an_interrupt_that_reaches_only_python_stops_the_command_too(
    capsys: pytest.CaptureFixture[str],
) -> None:
    # The tests may have been started in the background, where a shell ignores this signal.
    listen = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", listen + START]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as script:
        journal, deadline = Path("out/store/journal"), time.monotonic() + PATIENCE
        while time.monotonic() < deadline and script.poll() is None:
            if journal.exists() and journal.stat().st_size > 500:
                break
            time.sleep(0.05)
        script.send_signal(signal.SIGINT)
        assert "the same call resumes" in script.communicate(timeout=PATIENCE)[1]
    assert script.returncode == -signal.SIGINT
    # A command that still ran would hold the folder's lock.
    run({"trials": 1, "grid": GRID}, "out")
    assert "reused 1" in capsys.readouterr().err
