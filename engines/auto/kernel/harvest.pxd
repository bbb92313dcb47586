cimport cython
from engines.auto.kernel.arrays cimport Amounts, ArrayOwner, Integers
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.draft cimport Draft
from engines.auto.kernel.lanes cimport Lanes

@cython.final
cdef class Harvest(ArrayOwner):
    cdef Board board
    cdef Draft draft
    cdef Lanes lanes
    cdef Integers last, changed, holder, first_holder
    cdef Amounts needed, borne, slack

    cpdef void forget(self) noexcept
    cpdef void gather(self) noexcept
    cdef bint _is_free(self, int position) noexcept
    cdef void _bound_ranks(self, int stack, int order) noexcept
    cdef bint _in_order(self, int position, int old, int new) noexcept
    cdef void _gather_at(self, int position) noexcept
    cdef bint _can_come(self, int source, int position) noexcept
    cdef bint _within_limits(self, int position, int old, int new) noexcept
