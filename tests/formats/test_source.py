import bz2
import gzip
import lzma
import os
import threading

import pytest

from qformats.errors import FormatError
from qformats.source import open_source

BINARY = b"p bqrp 1 1\0\0e\x01\0" + bytes(range(256)) * 600 + b"\r\n"
ARCHIVES = {"gzip": gzip.compress, "xz": lzma.compress, "bzip2": bz2.compress}


@pytest.fixture
def content_of(tmp_path):
    def content_of(stored):
        (tmp_path / "in.txt").write_bytes(stored)
        with open_source(tmp_path / "in.txt") as stream:
            return stream.read()

    return content_of


@pytest.mark.parametrize("store", [bytes, *ARCHIVES.values()], ids=["plain", *ARCHIVES])
@pytest.mark.parametrize("content", [b"", b"p", BINARY], ids=["empty", "short", "binary"])
def test_content_passes_unchanged(content_of, store, content):
    assert content_of(store(content)) == content


def test_wide_characters_may_straddle_chunks(content_of):
    text = "c \U0001f600\xe9\r\n" * 40000
    assert content_of(text.encode("utf-16")) == text.encode()


def test_half_a_wide_character_is_not_dropped(content_of):
    assert content_of("1 0".encode("utf-16")[:-1]) == "1 \ufffd".encode()


@pytest.mark.parametrize("kind", ARCHIVES)
def test_broken_archives(content_of, kind):
    stored = ARCHIVES[kind](BINARY)
    with pytest.raises(FormatError, match=rf"in\.txt: the {kind} archive is cut off"):
        content_of(stored[:-5])
    with pytest.raises(FormatError, match=f"the {kind} archive is damaged"):
        content_of(stored[:12] + bytes(20) + stored[32:])


def test_other_archives_are_named(content_of):
    with pytest.raises(FormatError, match="zip archives are not read"):
        content_of(b"PK\x03\x04" + bytes(30))


def test_a_pipe_that_trickles(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)

    def trickle():
        with pipe.open("wb", buffering=0) as stream:
            for byte in lzma.compress("p cnf 0 0".encode("utf-16")):
                stream.write(bytes([byte]))

    writer = threading.Thread(target=trickle, daemon=True)
    writer.start()
    with open_source(pipe) as stream:
        assert stream.read() == b"p cnf 0 0"
    writer.join()
