# cython: infer_types=True
"""Plays the game on the circuit, with a SAT solver for each level (after Janota, 2018).

Each level in turn finds a move that keeps its player's lemmas. One that finds none has a clause
that the play so far makes false. The opponent can always repeat the last move, so the clause must
hold with that move put into its gates. That is a new lemma for an earlier level, where the play
goes on. A player whose clause becomes empty has lost.
"""

from collections.abc import Iterator

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.circuit.circuit import Circuit
from cython.cimports.qsolve.circuit.graph import (
    FALSE,
    TRUE,
    Graph,
    add_input,
    graph_words,
    level_of,
)
from cython.cimports.qsolve.circuit.level import (
    INSTANCE,
    SUBSTITUTION,
    Level,
    require_one,
)
from cython.cimports.qsolve.circuit.play import (
    Play,
    is_true,
    note_move,
    substitute,
    substitute_again,
)
from cython.cimports.qsolve.engines.abstraction.habits import Habits, watch
from cython.cimports.qsolve.proof.tracer import Tracer, derive
from cython.cimports.qsolve.sat.solver import (
    SATISFIABLE,
    UNDECIDED,
    assignment_of,
    blamed_clause,
    blamed_step,
    clause_words,
    conflicts_of,
    derived_bytes,
    live_steps,
    memory_words,
    new_solver,
    progress_of,
    solve,
    ticks_of,
    value_of,
)

from qformats.trace_writer import TraceWriter
from qsolve.circuit.ties import Ties
from qsolve.engines.protocol import DEEP, Form, Gauges, Task
from qsolve.proof.pruning import prune

UNDO_TICKS = cython.declare(int64_t, 4)  # for each assignment; they weigh in short SAT calls
CALL_TICKS = cython.declare(int64_t, 50)
CACHED_VARIABLES = cython.declare(cython.size_t, 4096)  # with fewer, a tick takes half as long
# On a deep circuit it wins soon or seldom. So after a while it asks for little of its turns.
EAGER_TICKS = cython.declare(int64_t, 15_000_000)
LATE_KEENNESS = 0.1
LEMMA_WORTH = cython.declare(cython.double, 0.1)  # as progress: that of a middling SAT lemma
WORDS_PER_NODE = cython.declare(int64_t, 12)  # its value, stamp and images, with spare room
# For each word of its clauses, a call with assumptions gets so many more ticks: enough, roughly, to
# propagate the assumptions again.
RESTART_TICKS = cython.declare(int64_t, 4)


@cython.final
@cython.cclass
class Abstraction:
    """`form` has the circuit's formula."""

    task: Task
    form: Form
    circuit: Circuit
    graph: Graph
    play: Play
    habits: Habits
    tracer: Tracer
    levels: list[Level]  # the last has no inputs, and only sees whether the output is as it wants
    level: cython.int  # whose turn it is
    assumptions: vector[cython.int]
    clause: vector[cython.int]  # of terms
    step: int64_t  # that derives it
    note: vector[cython.int]
    expands: cython.bint
    last_inputs: vector[cython.int]  # of the last two levels
    answer: object
    ticks: int64_t  # these two: after the last turn, since the proof adds to the graph
    gates: int64_t
    sat_ticks: int64_t
    sat_conflicts: int64_t
    lemmas: int64_t
    instances: int64_t
    noted_bytes: int64_t
    tick_limit: int64_t
    conflict_limit: int64_t

    def __init__(self, task: Task, form: Form, circuit: Circuit) -> None:
        self.task = task
        self.form = form
        self.circuit = circuit
        self.graph = circuit.graph
        ties = Ties(self.graph, circuit.output, task.options.ties)
        self.play = Play(self.graph, circuit.depth + 1, ties)
        self.habits = Habits(circuit, task.options.learned_ties)
        self.tracer = Tracer(0, task.new_spool())
        self.levels = [
            Level(self.graph, level, new_solver(self.tracer, task.heartbeat), task.options.seed)
            for level in range(circuit.depth + 2)
        ]
        self.level = 1
        self.expands = task.options.shared_instances
        for node in circuit.definitions.inputs:
            if level_of(self.graph, 2 * node) >= circuit.depth - 1:
                self.last_inputs.push_back(node)
        for level in range(circuit.depth, circuit.depth + 2):
            self.clause.clear()
            self.clause.push_back(circuit.output ^ (level % 2 == 0))
            require_one(self.levels[level], cython.address(self.clause), 0)
        self.tick_limit = self.graph.ticks

    @property
    def conflicts(self) -> int:
        return self.lemmas + self.sat_conflicts

    @property
    def is_exhausted(self) -> bool:
        return False

    def run(self, ticks: int64_t, conflicts: int64_t) -> bool | None:
        """A lemma counts as a conflict."""
        self.tick_limit += ticks  # so that a turn which ran over shortens the next
        self.conflict_limit = self.conflicts + conflicts
        if self.answer is not None:
            return self.answer
        if not level_of(self.graph, self.circuit.output):
            self.answer = self.circuit.output == TRUE
        while self.answer is None and self.sat_ticks + self.graph.ticks < self.tick_limit:
            v: Level = self.levels[self.level]
            with cython.nogil:
                outcome = self.move(v)
                if outcome not in (SATISFIABLE, UNDECIDED):
                    self.learn(v)
            if outcome == UNDECIDED:
                break
            if outcome == SATISFIABLE:
                self.level += 1
            elif self.clause.empty():
                self.answer = v.level % 2 == 0
            else:
                self.lemmas += 1
                if v.level == self.circuit.depth and self.expands:
                    self.expand(self.levels[v.level - 2])
                require_one(self.levels[self.level], cython.address(self.clause), self.step)
        self.gates = self.graph.gate_count
        self.ticks = self.sat_ticks + self.graph.ticks
        if self.answer is None:
            prune(self.tracer, self.live_steps)
        return self.answer

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def move(self, v: Level) -> cython.int:
        self.assumptions.clear()
        for variable in v.frontier:
            is_false = not is_true(self.play, self.graph, v.terms[variable])
            if v.wanted[2 * variable + (not is_false)]:
                self.assumptions.push_back(2 * variable + is_false)
        ticks = self.tick_limit - self.sat_ticks - self.graph.ticks
        if not self.assumptions.empty():  # such a call starts over after a break
            ticks += RESTART_TICKS * clause_words(v.sat)
        ticks_before, conflicts_before = ticks_of(v.sat), conflicts_of(v.sat)
        conflicts = self.conflict_limit - self.lemmas - self.sat_conflicts
        outcome = solve(v.sat, self.assumptions.data(), self.assumptions.size(), ticks, conflicts)
        self.sat_conflicts += conflicts_of(v.sat) - conflicts_before
        spent = ticks_of(v.sat) - ticks_before
        if v.terms.size() < CACHED_VARIABLES:
            spent //= 2
        self.sat_ticks += spent + CALL_TICKS + v.frontier.size()
        self.sat_ticks += UNDO_TICKS * assignment_of(v.sat).size()
        if outcome == SATISFIABLE:
            for variable in v.inputs:
                self.play.values[v.terms[variable] >> 1] = value_of(v.sat, 2 * variable) > 0
            note_move(self.play, v.level)
            if v.level == self.habits.level:
                watch(self.habits, self.play, self.graph)
        return outcome

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def learn(self, v: Level) -> cython.int:
        """Put in the opponent's moves until the clause ends in a level of its own player."""
        self.clause.clear()
        for literal in blamed_clause(v.sat)[0]:
            self.clause.push_back(v.terms[literal >> 1] ^ (literal & 1))
        self.step = blamed_step(v.sat)
        while not self.clause.empty():
            self.level = 0
            for term in self.clause:
                self.level = max(self.level, level_of(self.graph, term))
            if self.level % 2 == v.level % 2:
                break
            self.note.resize(3)
            self.note[0], self.note[1], self.note[2] = SUBSTITUTION, self.level, self.clause.size()
            self.note.insert(self.note.end(), self.clause.begin(), self.clause.end())
            substitute(self.play, cython.address(self.clause), self.level)
            self.note.insert(self.note.end(), self.play.moves.begin(), self.play.moves.end())
            self.noted_bytes += 4 * self.note.size()
            source = self.step
            self.step = derive(
                self.tracer, self.note.data(), self.note.size(), cython.address(source), 1
            )
        return 0

    @cython.cfunc
    def expand(self, v: Level) -> cython.int:
        """The last level has no answer to this move, so its player must provide for one earlier."""
        self.note.resize(2)
        self.note[0], self.note[1] = INSTANCE, 0
        for node in self.last_inputs:
            self.note.push_back(node)
            if level_of(self.graph, 2 * node) == self.circuit.depth:
                self.note.push_back(add_input(self.graph, v.level))
            else:
                self.note.push_back(TRUE if self.play.values[node] else FALSE)
        instance = cython.declare(vector[cython.int])
        instance.push_back(self.circuit.output ^ (v.level % 2 == 0))
        moves, count = self.note.data() + 2, self.note.size() - 2
        substitute_again(self.play, cython.address(instance), v.level + 1, moves, count)
        self.instances += 1
        self.noted_bytes += 4 * self.note.size()
        step = derive(self.tracer, self.note.data(), self.note.size(), cython.NULL, 0)
        return require_one(v, cython.address(instance), step)

    def write_proof(self, writer: TraceWriter) -> int:
        from qsolve.engines.abstraction.proof import ProofWriter

        proof = ProofWriter(self.circuit, self.play, self.levels)
        return proof.write(writer, self.form, self.tracer, self.step, self.answer)

    def opening_move(self) -> list[int]:
        return self.circuit.opening_move(self.play, self.answer)

    def gauges(self) -> Gauges:
        words: int64_t = graph_words(self.graph) + WORDS_PER_NODE * self.graph.nodes.size()
        history, progress = self.noted_bytes, LEMMA_WORTH * self.lemmas
        v: Level
        for v in self.levels:
            words += memory_words(v.sat)
            history += derived_bytes(v.sat)
            progress += progress_of(v.sat)
        is_late = self.circuit.depth >= 2 * DEEP and self.ticks >= EAGER_TICKS
        keenness = LATE_KEENNESS if is_late and not self.task.options.engines else 1
        return Gauges(4 * words, history, progress, keenness=keenness)

    def live_steps(self) -> Iterator[int]:
        v: Level
        for v in self.levels:
            yield from live_steps(v.sat)

    def statistics(self) -> dict[str, int]:
        return {
            "abstraction": self.lemmas,
            "ties": self.play.ties.count,
            "learned_ties": self.habits.count,
            "shared_instances": self.instances,
            "gates": self.gates,
            "sat_conflicts": self.sat_conflicts,
            "ticks": self.ticks,
        }
