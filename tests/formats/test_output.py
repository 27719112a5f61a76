import bz2
import gzip
import lzma
import os
import stat
import subprocess
import sys

import pytest

from qformats.output import Outputs, atomic_output

ENDINGS = {
    "": bytes,
    ".gz": gzip.decompress,
    ".xz": lzma.decompress,
    ".lzma": lzma.decompress,
    ".bz2": bz2.decompress,
}
KILLED = """
import os, sys
from qformats.output import atomic_output
{}
with atomic_output(sys.argv[1]) as stream:
    stream.write(b"new")
    stream.flush()
    os.kill(os.getpid(), 9)
"""


def write(path, content=b"new"):
    with atomic_output(path) as stream:
        stream.write(content)


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_ending_chooses_the_compression(tmp_path, ending):
    write(tmp_path / f"one{ending}")
    write(tmp_path / f"two{ending}")
    first, second = files(tmp_path).values()
    assert first == second
    assert ENDINGS[ending](first) == b"new"


def test_gzip_records_no_time(tmp_path):
    write(tmp_path / "out.gz")
    assert (tmp_path / "out.gz").read_bytes()[4:8] == bytes(4)


@pytest.mark.parametrize("ending", ENDINGS)
def test_an_interruption_leaves_the_older_file(tmp_path, ending):
    path = tmp_path / f"out{ending}"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), atomic_output(path) as stream:
        stream.write(b"new")
        stream.flush()
        raise KeyboardInterrupt
    assert files(tmp_path) == {path.name: b"old"}


@pytest.mark.parametrize("name", ["out", "out.gz"])
@pytest.mark.parametrize("size", [200, 200_000], ids=["on closing", "on writing"])
def test_running_out_of_room_leaves_nothing(tmp_path, name, size):
    program = f"""
import os, resource
from qformats.output import atomic_output
resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
with atomic_output({str(tmp_path / name)!r}) as stream:
    stream.write(os.urandom({size}))
"""
    done = subprocess.run([sys.executable, "-B", "-c", program], capture_output=True, text=True)
    assert "File too large" in done.stderr.splitlines()[-1]
    assert files(tmp_path) == {}


def test_links_are_followed(tmp_path):
    (tmp_path / "link").symlink_to("target")
    write(tmp_path / "link")
    assert (tmp_path / "link").is_symlink()
    assert files(tmp_path) == {"link": b"new", "target": b"new"}


def test_permissions_are_the_usual_or_the_older_ones(tmp_path):
    usual, path = tmp_path / "usual", tmp_path / "out"
    usual.touch()
    write(path)
    assert path.stat().st_mode == usual.stat().st_mode
    path.chmod(0o640)
    write(path)
    assert stat.S_IMODE(path.stat().st_mode) == 0o640


def test_a_pipe_is_written_directly(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write(tmp_path / "pipe")
        assert reader.read() == b"new"
    assert (tmp_path / "pipe").is_fifo()


def test_redirected_standard_output_is_not_replaced(tmp_path):
    program = """
from qformats.output import atomic_output
with atomic_output("/dev/stdout") as stream:
    stream.write(b"first ")
print("second")
"""
    with (tmp_path / "log").open("wb") as log:
        subprocess.run([sys.executable, "-c", program], stdout=log, check=True)
    assert files(tmp_path) == {"log": b"first second\n"}


@pytest.mark.parametrize("name", ["missing/out", "missing/", "."])
def test_errors_name_the_path_that_was_given(tmp_path, name):
    path = f"{tmp_path}/{name}"
    with pytest.raises(OSError) as caught:
        write(path)
    assert caught.value.filename == path
    assert files(tmp_path) == {}


@pytest.mark.parametrize("ending", ["", ".xz"])
@pytest.mark.parametrize("order", [1, -1])
def test_of_several_files_all_appear_or_none(tmp_path, ending, order):
    (tmp_path / f"full{ending}").symlink_to("/dev/full")
    with pytest.raises(OSError, match="No space left") as caught, Outputs() as outputs:
        for name in ["fine", "full"][::order]:
            outputs.open(tmp_path / f"{name}{ending}").write(b"new")
    assert caught.value.filename == str(tmp_path / f"full{ending}")
    assert os.listdir(tmp_path) == [f"full{ending}"]


def test_a_kill_leaves_nothing(tmp_path):
    try:
        os.close(os.open(tmp_path, os.O_TMPFILE | os.O_WRONLY))
    except OSError:
        pytest.skip("this file system has no nameless files")
    assert (
        subprocess.run([sys.executable, "-c", KILLED.format(""), tmp_path / "out"]).returncode == -9
    )
    assert files(tmp_path) == {}


def test_without_nameless_files_the_next_writer_clears_up(tmp_path, monkeypatch):
    subprocess.run([sys.executable, "-c", KILLED.format("del os.O_TMPFILE"), tmp_path / "killed"])
    assert list(files(tmp_path).values()) == [b"new"]
    monkeypatch.delattr(os, "O_TMPFILE")
    with atomic_output(tmp_path / "slow") as stream:
        stream.write(b"slow")
        write(tmp_path / "quick")
    assert files(tmp_path) == {"slow": b"slow", "quick": b"new"}
