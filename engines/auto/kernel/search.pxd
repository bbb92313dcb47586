cimport cython
from engines.auto.kernel.arrays cimport Amounts, ArrayOwner, Flags, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.draft cimport Draft
from engines.auto.kernel.moves cimport Moves

@cython.final
cdef class Search(ArrayOwner):
    cdef Board board
    cdef Draft draft
    cdef Moves moves
    cdef Integers saved, faulty
    cdef Flags row
    cdef Reals luck
    cdef public double temperature
    cdef Amounts saved_slack
    cdef int total_excused

    cpdef bint attempt(self, int pair, long long steps) except -1
    cdef bint _install_pins(self) noexcept
    cdef bint _mend(self, long long steps) except -1
    cdef int _list_faulty(self) noexcept
    cdef bint _try_move(self, int stack) noexcept
    cdef int _best_partner(self, int position) noexcept
    cdef double _strain_of(self, int position, long long added) noexcept
    cdef bint _exchange(self, int one, int other, bint cells) noexcept
    cdef bint _judge(self, int stack, int second) noexcept
    cdef int _any_cell(self, int stack) noexcept
    cdef int _blamed_cell(self, int stack) noexcept
