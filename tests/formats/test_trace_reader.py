import re
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qformats.errors import FormatError
from qformats.trace_grammar import parse_trace_by_grammar
from qformats.trace_reader import parse_trace
from tests.checker.drat import binary_drat
from tests.checker.traces import Step, Trace, qrat, varints

LARGEST = 2**31 - 1
WINDOW = 1 << 16

variables = st.integers(1, 200) | st.integers(1, LARGEST) | st.just(LARGEST)
literals = st.builds(int.__mul__, variables, st.sampled_from([1, -1]))
ids = st.integers(1, 200) | st.integers(1, 10**18 - 1)
formats = st.sampled_from(["qrp", "bqrp", "qute"])
text_formats = st.sampled_from(["qrp", "qrp", "qute"])
records = st.lists(
    st.tuples(st.sampled_from("ldu"), st.lists(literals, max_size=3)), min_size=1, max_size=4
)

SEPARATORS = [b" ", b"  ", b"\t", b"\n", b"\r\n", b"\r", b"\f\v", b" c \xe9\0 1\n", b"\n#r\r"]
TOKENS = [
    *b"0 00 +0 -0 1 +1 -1 01 2 a e g b k l f m d u r p".split(),
    *b"qrp s cnf V SAT unsat UNKNOWN % %x - + 1x 1-2".split(),
    *b"2147483647 2147483648 -2147483648 4294967297 c #".split(),
    *(b"9" * 18, b"0" * 18 + b"1", b"9" * 40, b"\0", b"\x85", b"\x1c", b"r s cnf 1 2 3 V -1 0"),
]


@st.composite
def traces(draw, format):
    qute, numbers = format == "qute", st.lists(literals, max_size=3)
    blocks = st.tuples(st.sampled_from("ae"), st.lists(variables, max_size=3))
    prefix = draw(st.lists(blocks, min_size=qute, max_size=3))
    rewrites = st.lists(
        st.tuples(st.sampled_from("lfsuxnmviqowzj"), numbers, numbers), max_size=2 * (not qute)
    )
    steps, length = [], 0
    for id in sorted(draw(st.sets(ids, min_size=1, max_size=4))):
        step = Step(id, draw(st.lists(literals, max_size=4)))
        if format != "qute" and draw(st.booleans()):
            step.items = draw(st.lists(st.tuples(st.just(0) | variables, literals), max_size=3))
            if length and draw(st.booleans()):
                first = draw(st.integers(1, length))
                step.items.append((-first, draw(st.integers(1, length - first + 1))))
            length = sum(count if clause < 0 else 1 for clause, count in step.items)
        else:
            step.antecedents = draw(st.lists(ids, max_size=3))
        steps.append(step)
    return Trace(
        prefix, steps, draw(st.sampled_from([True, False, None][: 3 - qute])), draw(rewrites)
    )


def expected(trace, format):
    plain = ("clause", "cube")[trace.answer] if format == "qute" else ""
    steps = [
        (s.id, plain if s.items is None else "g", s.literals, s.antecedents, s.items or [])
        for s in trace.steps
    ]
    return format, trace.prefix, trace.rewrites, steps, trace.answer


def read(data, format=None):
    trace = parse_trace(data, format)
    steps = [trace.step(index) for index in range(len(trace))]
    return trace.format, trace.prefix(), trace.rewrites(), steps, trace.answer


def outcome(reader, data):
    try:
        return reader(data)
    except FormatError:
        return None


@given(st.data(), formats)
def test_reads_what_was_written(data, format):
    trace = data.draw(traces(format))
    assert (
        read(trace.render(format)) == read(trace.render(format), format) == expected(trace, format)
    )


@pytest.mark.slow
@given(st.data(), text_formats, st.randoms(use_true_random=True))
def test_layout_does_not_matter(data, format, rng):
    trace = data.draw(traces(format))
    tokens = re.findall(rb"p qrp|\S+", trace.render(format))
    text = b"".join(rng.choice(SEPARATORS) + token for token in tokens)
    assert read(text) == parse_trace_by_grammar(text) == expected(trace, format)


@given(records, st.sampled_from(["", " blocked clause 7", "\tdeleted", " unit 0", " c 1"]))
def test_qrat_with_remarks(records, remark):
    text, rewrites = qrat(records, remark), [(*record, []) for record in records]
    assert read(text) == parse_trace_by_grammar(text) == ("qrat", [], rewrites, [], None)


@pytest.mark.slow
@settings(max_examples=200)
@given(
    traces("qrp").map(Trace.text) | traces("qute").map(Trace.qute) | records.map(qrat),
    st.randoms(use_true_random=True),
)
def test_agrees_with_the_grammar_on_damaged_traces(written, rng):
    original = written.split()
    for _ in range(15):
        tokens = list(original)
        for _ in range(rng.choice([1, 1, 2])):
            at = rng.randint(0, len(tokens))
            tokens[at : at + rng.choice([0, 1, 1, 2, 99])] = rng.sample(
                TOKENS, rng.choice([0, 1, 1])
            )
        text = b"".join(token + rng.choice([b" "] * 30 + SEPARATORS + [b""]) for token in tokens)
        found = outcome(read, text)
        if not (found and parse_trace(text).binary):
            assert found == outcome(parse_trace_by_grammar, text), text


@given(records.filter(lambda records: records[0][1]))
def test_binary_drat(records):
    data, rewrites = binary_drat(records), [(*record, []) for record in records]
    assert read(data) == read(data, "qrat") == ("qrat", [], rewrites, [], None)


def test_binary_drat_whose_literals_spell_text():
    spelling = [16, 5, -4, -6, 24, -24, -22, -49, -17, 50]  # blanks, and 0 1 - c # d
    for size in range(1, 5):
        for clause in map(list, permutations(spelling, size)):
            for records in ([("l", clause)], [("d", clause), ("l", [])]):
                assert parse_trace(binary_drat(records)).rewrites() == [(*r, []) for r in records]


def test_binary_drat_that_is_only_the_empty_clause():
    assert read(b"a\0") == ("qrat", [], [("l", [], [])], [], None)


@pytest.mark.parametrize(
    "text, format",
    [
        (b"d 1 0", "qrat"),
        (b"u\t1\t0\r\n", "qrat"),
        (b"d 1 0 c \0a\n", "qrat"),
        (b"d c \xe9\0\n1 0\n", "qrat"),
        (b"a 1 0\n1 0 0 0\n", "qute"),
        (b"a 1 0\n1 0 0 0\n%\0", "qute"),
    ],
)
def test_text_is_not_taken_for_binary_drat(text, format):
    trace = parse_trace(text)
    assert (trace.format, trace.binary) == (format, False)


def test_a_binary_record_may_be_longer_than_the_buffer():
    clause = list(range(16, WINDOW))
    assert parse_trace(binary_drat([("l", clause)] * 2)).rewrites() == [("l", clause, [])] * 2


@pytest.mark.parametrize(
    "data, cause",
    [
        (b"a\2", "at byte 2: the trace is cut off"),
        (b"a\2\0d\x82", "at byte 5: the trace is cut off"),
        (b"a\2\0d", "at byte 4: the trace is cut off"),
        (b"a\2\0\n", "at byte 3: expected a binary record's 'a', 'd' or 'u', found byte 0x0a"),
        (b"a\2\0\0", "at byte 3: expected a binary record's"),
        (b"a\2\0%", "at byte 3: expected a binary record's"),
        (b"d\1\0", "at byte 2: expected a literal or 0, found -0"),
        (b"a" + varints(2**32, 0), "found 2147483648"),
    ],
)
def test_errors_in_binary_drat_name_the_byte(data, cause):
    with pytest.raises(FormatError, match=re.escape(cause)) as caught:
        parse_trace(data)
    assert caught.value.line == 0


SAMPLE = Trace(
    [("e", [1, 200]), ("a", [3])],
    [
        Step(1, [-200, 3], items=[(0, 3), (7, -1)]),
        Step(2, [], items=[(-1, 2)]),
        Step(300, [], [1, 2]),
    ],
    True,
    [("l", [-7, 200], [1, -2, 3]), ("m", [], [])],
)


@pytest.mark.parametrize("format", ["qrp", "bqrp"])
def test_a_trace_that_is_cut_off_anywhere_is_refused(format):
    data = SAMPLE.render(format).rstrip()
    for size in range(len(data)):
        assert outcome(read, data[:size]) is None


@pytest.mark.parametrize("format", ["qrp", "bqrp"])
def test_the_edge_of_the_buffer_may_fall_anywhere(format):
    data = SAMPLE.render(format)
    data = data.replace(b"\n", b"\r\n") if format == "qrp" else data
    for size in range(WINDOW - len(data) - 40, WINDOW + 2):
        assert read(b"c" * size + b"\n" + data) == expected(SAMPLE, format)


def test_line_ends_count_once_across_the_edge_of_the_buffer():
    for shift in (b"", b" "):
        with pytest.raises(FormatError) as caught:
            parse_trace(shift + b"\r\n" * WINDOW + b"?")
        assert caught.value.line == WINDOW + 1


def test_the_bytes_of_the_binary_form():
    data = b"p bqrp 9 9\0" + bytes.fromhex(
        "0065c80100  0066 0605 00 03 00  0191030000  02008000 0a 0704 00  03008000 010102 00  00"
    )
    _, prefix, rewrites, steps, answer = read(data + b"r UNSAT\n")
    assert (prefix, rewrites, answer) == ([("e", [200])], [("f", [3, -2], [-1])], False)
    assert [step[2:] for step in steps] == [
        ([-200], [], []),
        ([], [], [(0, -2), (3, 2)]),
        ([], [], [(-1, 2)]),
    ]


@pytest.mark.parametrize(
    "result, answer",
    [
        (b"r sat", True),
        (b"r UNKNOWN", None),
        (b"r Unsat\nc done\n%\n0\n", False),
        (b"r s cnf 1 4 3\nV -1 0\nV 2 0\n", True),
        (b"r s cnf 0 4 3\n", False),
    ],
)
def test_result_lines(result, answer):
    text = b"p qrp 0 0\n1 0 0\n" + result
    assert read(text)[-1] is parse_trace_by_grammar(text)[-1] is answer
    assert read(b"p bqrp 0 0\0\1\0\0\0" + result)[-1] is answer


@pytest.mark.parametrize("start", [b"p qrp 0 0\n1 0 0\n", b"p bqrp 0 0\0\1\0\0\0"])
@pytest.mark.parametrize(
    "result, count",
    [
        (b"r SAT\n", 0),
        (b"r s cnf 1 4 3\n", 0),
        (b"r s cnf 1 4 3\nV 0 0\n", 0),
        (b"r s cnf 0 4 3\nV -1 0\nV 0 0\nV 2 0\n", 2),
    ],
)
def test_value_lines_are_counted(start, result, count):
    trace = parse_trace(start + result)
    assert (trace.value_count, trace.binary) == (count, b"bqrp" in start)


@pytest.mark.parametrize(
    "text, line, cause",
    [
        ("", 1, "the trace is empty"),
        ("p cnf 1 1\n1 0\n", 1, "this is a formula, not a trace"),
        ("p drat 1 1\n", 1, "expected 'qrp' or 'bqrp', found 'drat'"),
        ("p bqrp 1 1\n", 1, "the number of clauses and a zero byte"),
        ("s cnf 1 1 1\n", 1, "expected the header"),
        ("p qrp 1 1\ne -1 0\n", 2, "expected a variable or 0, from 0 to 2147483647, found -1"),
        ("p qrp 1 1\n1 1 0 0\ne 1 0\n", 3, "expected a step or the result line, found 'e'"),
        ("p qrp 1 1\r\n\r1 1 x 0", 3, "expected a literal or 0, found 'x'"),
        ("p qrp 1 1\n1 2147483648 0 0\n", 2, "from -2147483647 to 2147483647"),
        ("p qrp 1 1\n1000000000000000000 0 0\n", 2, "more than 18 digits"),
        ("p qrp 1 1\n2 0 0\n2 0 0\n", 3, "ids must ascend"),
        ("p qrp 1 1\n1 0 0\n\n", 2, "cut off"),
        ("p qrp 1 1\n1 0 g b 1 0\n", 2, "clause 1 is removed on 0"),
        ("p qrp 1 1\n1 0 g 1 0\n2 0 g k 2147483647 2147483647 0\n", 3, "which has 1 items"),
        ("p qrp 1 1\n1 0 0\nm 0 0\n", 3, "expected a step or the result line, found 'm'"),
        ("1 2 0\nd 1", 2, "cut off"),
        ("p qrp 1 1\nr SAT\nr UNSAT\n", 3, "nothing after the result"),
        ("e 1 0\n", 1, "cut off: expected a step"),
        ("e 1 0\n1 -1 0 0\n", 2, "no 'p' header"),
    ],
)
def test_errors_name_line_and_cause(text, line, cause):
    with pytest.raises(FormatError, match=re.escape(cause)) as caught:
        parse_trace(text.encode(), source="file")
    assert (caught.value.source, caught.value.line) == ("file", line)
    assert outcome(parse_trace_by_grammar, text.encode()) is None


@pytest.mark.parametrize(
    "body, cause",
    [
        (b"\1\1\0\0", "at byte 13: expected a literal or 0, found -0"),
        (b"\1\x82\0\0\0", "at byte 12: a number is written with more bytes"),
        (b"\1" + b"\xff" * 20, "at byte 12: expected a literal or 0"),
        (b"\1" + varints(2**32), "found 2147483648"),
        (b"\1\0\x80\0" + varints(2**32 + 1, 2), "a clause's position"),
        (b"\1\0\x80\0\1\0\1", "the number of an item"),
        (b"\0Z", "a step or the result line"),
    ],
)
def test_binary_errors_name_the_byte(body, cause):
    with pytest.raises(FormatError, match=re.escape(cause)):
        parse_trace(b"p bqrp 1 1\0" + body)


def test_runs_cannot_double_without_end():
    steps = [Step(n + 2, [], items=[(-1, 2**n)] * 2) for n in range(31)]
    text = Trace([], [Step(1, [], items=[(0, 1)]), *steps], True).text()
    for reader in (parse_trace, parse_trace_by_grammar):
        with pytest.raises(FormatError) as caught:
            reader(text)
        assert caught.value.line == 33


@pytest.mark.parametrize("written", ["qrp", "bqrp", "qute"])
def test_a_named_format_is_the_only_one_read(written):
    data = Trace([("e", [1])], [Step(1, [])], True).render(written)
    for format in {"qrp", "bqrp", "qute", "qrat"} - {written}:
        with pytest.raises(FormatError):
            parse_trace(data, format)
    with pytest.raises(ValueError, match="the format is one of"):
        parse_trace(data, "drat")
