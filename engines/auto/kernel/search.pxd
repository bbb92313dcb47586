cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Flags, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.draft cimport Draft
from engines.auto.kernel.lanes cimport Lanes

cdef int NOTHING, TWENTY, FORTY, PAIR, STRAIN, FRAME, MISFIT, BATCH

@cython.final
cdef class Search(ArrayOwner):
    cdef Board board
    cdef Draft draft
    cdef Lanes lanes
    cdef int faults, moved, trades, total_excused, urge_batches, idle_odds, trim_percent
    cdef Integers faulty, excused, saved_blame, source, target, taken, put, value, trade
    cdef Flags row
    cdef Reals cost, urge, luck
    cdef double target_urge, urge_rise, urge_fade
    cdef public double temperature

    cpdef bint attempt(self, int pair, long long work) except -1
    @cython.locals(batches=int)
    cdef bint _mend(self, int target, long long work) except -1
    @cython.locals(least=double, urge=double)
    cdef void _update_urges(self, int target) noexcept
    cdef void _note(self, int stack, double strain, double frame, double misfit) noexcept
    cdef void _list_faulty(self) noexcept
    @cython.locals(drawn=bint, swaps=bint)
    cdef bint _trade(self, int one, int other) noexcept
    @cython.locals(excess=cython.longlong, spare=cython.longlong, least=cython.longlong, given=int, taken=int)
    cdef void _trim(self, int lane, int other) noexcept
    cdef void _enlist(self, int source, int index, int target) noexcept
    cdef bint _give(self, int what, int giver, int taker, int side, int to_side) noexcept
    @cython.locals(index=int, chosen=int, draws=int)
    cdef bint _send(self, int source, int target) noexcept
    @cython.locals(spare=double, total=int, strain=double, frame=double, frame_2=double)
    cdef bint _judge(self, int one, int other, bint reshapes) noexcept
    cdef void _move_sums(self, int times) noexcept
    cdef void _move_lengths(self, int times) noexcept
    cdef void _move_containers(self, int one, int other) noexcept
    cdef void _move_back(self, int one, int other) noexcept
