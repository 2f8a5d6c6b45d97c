"""A process that is told to end leaves no temporary file."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from nltk_cky.files import write_text

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1])}
WRITERS = {
    "file": "from nltk_cky.files import replacing as writing",
    "folder": "from nltk_cky.files import replacing_folder as writing",
}


def terminated(arguments, folder, number=signal.SIGTERM):
    """The exit status, after a signal that comes once there is a temporary file."""
    command = [sys.executable, *arguments]
    with subprocess.Popen(
        command, cwd=folder, env=ENVIRONMENT, stdin=subprocess.PIPE
    ) as process:
        while not list(folder.glob(".*.tmp")):
            assert process.poll() is None
            time.sleep(0.02)
        time.sleep(0.1)
        process.send_signal(number)
        return process.wait(60)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_the_command_keeps_the_old_output(tmp_path, name):
    (tmp_path / "out").write_text("old")
    number = getattr(signal, name)
    if signal.getsignal(number) == signal.SIG_IGN:
        pytest.skip(f"{name} is ignored here")
    arguments = ["-m", "nltk_cky", "parse", "l1", "-o", "out"]
    assert terminated(arguments, tmp_path, number) == 128 + number
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("kind", WRITERS)
def test_a_program_still_dies_by_the_signal(tmp_path, kind):
    program = f"{WRITERS[kind]}\nwith writing('out'): input()"
    assert terminated(["-c", program], tmp_path) == -signal.SIGTERM
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("own", [signal.SIG_DFL, signal.SIG_IGN, print])
def test_a_programs_own_handler_stays(tmp_path, own):
    before = signal.signal(signal.SIGTERM, own)
    try:
        write_text(tmp_path / "out", "")
        assert signal.getsignal(signal.SIGTERM) == own
    finally:
        signal.signal(signal.SIGTERM, before)
