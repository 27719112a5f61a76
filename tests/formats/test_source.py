import bz2
import gzip
import io
import lzma
import os
import threading
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qformats.errors import FormatError
from qformats.source import open_source, plain_content

BINARY = b"p bqrp 1 1\0\0e\x01\0" + bytes(range(256)) * 600 + b"\r\n"
JOINABLE = {"gzip": gzip.compress, "xz": lzma.compress, "bzip2": bz2.compress}
ARCHIVES = JOINABLE | {"lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE)}
FIRST, SECOND = b"p cnf 2 3\na 1 0\ne 2 0\n1 2 0\n-1 2 0\n", b"-2 0\n"  # false only with both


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
        content_of(stored[:13] + b"\xff" * 20 + stored[33:])


@pytest.mark.parametrize("kind", JOINABLE)
@pytest.mark.parametrize("padding", [0, 4, 200_000])
def test_every_stream_of_an_archive_is_read(content_of, kind, padding):
    streams = [JOINABLE[kind](part) + bytes(padding) for part in (FIRST, b"", SECOND)]
    assert content_of(b"".join(streams)) == FIRST + SECOND


@pytest.mark.parametrize("kind", JOINABLE)
def test_no_damage_to_a_later_stream_changes_the_content_in_silence(content_of, kind):
    first, second = JOINABLE[kind](FIRST), JOINABLE[kind](SECOND)
    for place in range(len(second)):
        flipped = second[:place] + bytes([second[place] ^ 1]) + second[place + 1 :]
        for stored in (first + flipped, first + second[: place + 1]):
            try:
                assert content_of(stored) == FIRST + SECOND
            except FormatError as error:
                assert f"the {kind} archive is" in error.cause


@pytest.mark.parametrize("kind", ARCHIVES)
@pytest.mark.parametrize("rest", [SECOND, b"\0\0\0\0" + SECOND, lzma.compress(SECOND, 2)])
def test_what_follows_an_archive_is_not_dropped(content_of, kind, rest):
    with pytest.raises(FormatError, match=f"the {kind} archive is"):
        content_of(ARCHIVES[kind](FIRST) + rest)


@given(
    st.sampled_from(sorted(JOINABLE)),
    st.lists(st.tuples(st.binary(max_size=5), st.integers(0, 30_000)), min_size=1, max_size=3),
    st.integers(1, 100_000),
)
def test_archives_are_read_in_pieces_of_any_size(kind, parts, size):
    contents = [b"p " + piece * count for piece, count in parts]
    with plain_content(io.BytesIO(b"".join(map(JOINABLE[kind], contents))), "in") as stream:
        assert b"".join(iter(lambda: stream.read(size), b"")) == b"".join(contents)


def test_a_reader_that_stops_early_still_learns_of_damage():
    stored = gzip.compress(BINARY)[:-1]
    with (
        pytest.raises(FormatError, match="cut off"),
        plain_content(io.BytesIO(stored), "in") as stream,
    ):
        assert stream.read(1) == b"p"


@pytest.mark.slow
@pytest.mark.parametrize("kind", ARCHIVES)
def test_what_is_unpacked_is_limited(kind):
    def unpack(content):
        with plain_content(io.BytesIO(ARCHIVES[kind](content)), "in", allowance=1 << 20) as stream:
            return stream.read()

    large_but_plausible = b"p " + os.urandom(600_000).hex().encode()
    assert unpack(large_but_plausible) == large_but_plausible
    assert unpack(b" " * 2**20) == b" " * 2**20
    with pytest.raises(FormatError, match="unpacks to more than 1 MB and 100 times its size"):
        unpack(b" " * (2**20 + 1))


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
