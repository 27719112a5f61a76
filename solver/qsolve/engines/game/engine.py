# cython: infer_types=True
"""Drives the search: it picks the moves, pays for playouts, and restarts.

A good move saves work only where its player wins. So the playouts in a position get a share of
what wins have lately cost at its ply. Restarts let the first moves be picked again.
"""

import cython
from cython.cimports.libc.stdint import int64_t
from cython.cimports.libcpp.vector import vector
from cython.cimports.qsolve.circuit.circuit import Circuit
from cython.cimports.qsolve.circuit.graph import TRUE, graph_words, level_of
from cython.cimports.qsolve.circuit.play import Play
from cython.cimports.qsolve.engines.game.advice import advise
from cython.cimports.qsolve.engines.game.layout import Layout
from cython.cimports.qsolve.engines.game.library import STEP, thin_out
from cython.cimports.qsolve.engines.game.playouts import Playouts, favourite, play_out
from cython.cimports.qsolve.engines.game.search import (
    UNKNOWN,
    Search,
    enter,
    mover_of,
    play,
    position_of,
    state_rules,
    step_back,
)
from cython.cimports.qsolve.proof.tracer import Tracer

from qformats.trace_writer import TraceWriter
from qsolve.circuit.ties import Ties
from qsolve.engines.protocol import DEEP, UNLIMITED, Form, Gauges, Task
from qsolve.proof.pruning import prune

LOW_KEENNESS = 1 / 8  # where positions are unlikely to recur
GUESSED_STATE = 4  # times the usual block: one of the last two that is wider guesses the state,
FEW_INPUTS = 0.05  # unless the inputs are only this share of the variables, and gates hold it
PLAYOUT_SHARE = 0.1  # small, since each ply of a play takes its own
LEAST_BUDGET = 50_000  # ticks; a handful of playouts would only add noise
MOST_BUDGET = cython.declare(int64_t, 20_000_000)  # a few thousand playouts
FIRST_RESTART = 5000  # lemmas, by when the rules of the game are known
RESTART_GROWTH = cython.declare(cython.double, 1.2)
STAKE_RATE = cython.declare(cython.double, 0.1)  # of a moving average
BYTES_PER_WORD = cython.declare(int64_t, 12)  # of the library, with the spare room of its leaves
LEAST_WORDS = 2**16  # for the library, whatever the allowance: it must hold the rules


def _lacks_positions(circuit: Circuit, given: Form) -> bool:
    sizes = circuit.block_sizes()
    existential = sizes[::2]
    if len(existential) < DEEP:
        return True
    usual, last = sorted(existential)[len(existential) // 2], existential[len(existential) - 2 :]
    is_wide = max(last) > GUESSED_STATE * usual
    return is_wide and sum(sizes) > FEW_INPUTS * given.formula.variable_count


@cython.final
@cython.cclass
class Game:
    """`form` has the circuit's formula."""

    task: Task
    form: Form
    layout: Layout
    search: Search
    playouts: Playouts
    stakes: vector[cython.double]  # by ply: the work that its positions took, or 0 for a loss
    starts: vector[int64_t]  # by ply: `work` when its position was reached
    work: int64_t  # the ticks outside playouts
    budget: int64_t  # left for playouts before the next move
    share: cython.double
    least_budget: int64_t
    restart_gap: cython.double
    next_restart: int64_t
    restarts: int64_t
    thinnings: int64_t
    keenness: cython.double
    tick_limit: int64_t

    def __init__(self, task: Task, form: Form, circuit: Circuit) -> None:
        self.task = task
        self.form = form
        is_idle = not task.options.engines and _lacks_positions(circuit, task.form)
        layout = self.layout = Layout(task, circuit)
        self.keenness = LOW_KEENNESS if is_idle and layout.grounding is None else 1
        # After grounding the oldest reason is mostly a cell's state, where the move alone would do.
        dates = layout.grounding is None
        self.search = Search(layout.board, Tracer(0, task.new_spool()), task.heartbeat, dates)
        self.search.ticks += layout.ticks
        self.playouts = Playouts(self.search, task.options.seed % UNLIMITED)
        self.stakes.resize(self.search.frames.size())
        self.starts.resize(self.search.frames.size())
        self.share, self.least_budget = PLAYOUT_SHARE, LEAST_BUDGET
        self.restart_gap = self.next_restart = FIRST_RESTART
        if not level_of(layout.circuit.graph, layout.output):
            self.search.winner = layout.output == TRUE

    @property
    def conflicts(self) -> int:
        return self.search.lemmas

    @property
    def is_exhausted(self) -> bool:
        return self.search.frames.empty() and self.search.winner == UNKNOWN

    def run(self, ticks: int64_t, conflicts: int64_t) -> bool | None:
        """A lemma counts as a conflict."""
        s = self.search
        if self.is_exhausted:
            return None
        self.tick_limit += ticks  # so that a turn which ran over shortens the next
        most_lemmas: int64_t = s.lemmas + conflicts
        most_words: int64_t = max(self.task.allowance() // BYTES_PER_WORD, LEAST_WORDS)
        with cython.nogil:
            while s.ticks < self.tick_limit and s.lemmas < most_lemmas:
                if s.winner != UNKNOWN and not s.ply:
                    break
                self.advance(s)
                if s.library.words > most_words:
                    self.thinnings += 1
                    thin_out(s.library)
                    state_rules(s)
        if s.winner != UNKNOWN and not s.ply:
            return bool(s.winner)
        prune(s.tracer, self.live_steps)
        return None

    def live_steps(self) -> list[int]:
        """Those of the library, and of the lemmas that the positions of this play have met."""
        s = self.search
        steps = [s.lemma[STEP]]
        for fork in range(s.library.leaves.size()):
            for at in range(STEP, s.library.leaves[fork].size(), s.library.size):
                steps.append(s.library.leaves[fork][at])
        for ply in range(s.found.size()):
            for at in range(STEP, s.found[ply].size(), s.library.size):
                steps.append(s.found[ply][at])
        return steps

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def advance(self, s: Search) -> cython.int:
        before, ply = s.ticks, s.ply
        open = s.frames[ply].open
        if s.winner != UNKNOWN:
            if s.frames[ply].is_choice and self.work > self.starts[ply]:
                cost: int64_t = self.work - self.starts[ply] if s.winner == mover_of(s, ply) else 0
                self.stakes[ply] += STAKE_RATE * (cost - self.stakes[ply])
            step_back(s)
        elif self.budget > 0 and open & (open - 1):
            play_out(self.playouts)
            self.budget -= s.ticks - before
            return 0
        elif s.lemmas > self.next_restart:
            self.restart(s)
        else:
            lane = favourite(self.playouts)
            play(s, lane if lane >= 0 else advise(s.advice, ply, position_of(s), open))
        self.work += s.ticks - before
        if s.ply > ply:
            self.starts[s.ply] = self.work
        self.budget = min(cython.cast(int64_t, self.share * self.stakes[s.ply]), MOST_BUDGET)
        if self.budget < self.least_budget:
            self.budget = 0
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(-1, check=False)
    def restart(self, s: Search) -> cython.int:
        """A position that is still open might have been won, for all the work that it has had."""
        for ply in range(s.ply):
            self.stakes[ply] = max(self.stakes[ply], self.work - self.starts[ply])
        self.restarts += 1
        self.restart_gap *= RESTART_GROWTH
        self.next_restart = s.lemmas + cython.cast(int64_t, self.restart_gap)
        self.starts[0] = self.work
        s.ply = 0
        return enter(s)

    def write_proof(self, writer: TraceWriter) -> int:
        from qsolve.engines.game.proof import ProofWriter

        s = self.search
        proof = ProofWriter(self.layout, s.winner)
        return proof.write(writer, self.form, s.tracer, s.lemma[STEP])

    def opening_move(self) -> list[int]:
        """The first win of the player who opens ends the search, so the frames still have it."""
        s, circuit = self.search, self.layout.circuit
        graph = circuit.graph
        moves: Play = Play(graph, circuit.depth + 1, Ties(graph, circuit.output, False))
        for ply in range(s.frames.size()):
            if mover_of(s, ply) != s.winner:
                break
            first = s.board.plies[ply].inputs // 2
            for index in range(s.board.plies[ply].gates // 2 - first):
                node = s.board.cells[first + index].term >> 1
                moves.values[node] = s.frames[ply].lane >> index & 1
        return circuit.opening_move(moves, bool(s.winner))

    def gauges(self) -> Gauges:
        held = BYTES_PER_WORD * self.search.library.words + 16 * self.playouts.tallies.size()
        held += 4 * graph_words(self.layout.circuit.graph)
        return Gauges(held, self.search.history, keenness=self.keenness)

    def statistics(self) -> dict[str, int]:
        grounding = self.layout.grounding
        return {
            "game": self.search.lemmas,
            "grounding": 0 if grounding is None else grounding.instances.size(),
            "plies": self.search.frames.size(),
            "playouts": self.playouts.count,
            "restarts": self.restarts,
            "thinnings": self.thinnings,
            "ticks": self.search.ticks,
        }
