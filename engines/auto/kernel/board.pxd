cimport cython
from engines.auto.kernel.arrays cimport Amounts, ArrayOwner, Flags, Integers

cdef long long WORD

@cython.final
cdef class Board(ArrayOwner):
    cdef readonly int stacks, tiers, span, size, width, empty, allowance, loads, orders
    cdef readonly object layout
    cdef public object budget
    cdef public long long work
    cdef long long state, work_limit, next_look
    cdef Integers bottom, top, count, depth, shape, footing, first_footing, first_load, vacant, twin, revision
    cdef Amounts weight, height, needs, bears, share, room
    cdef Flags is_forty, across, has_allowance, is_weight, possible, proven, wanted

    @cython.locals(state=cython.longlong)
    cpdef int random(self, int bound) noexcept
    cpdef void allow(self, long long work) noexcept
    cdef bint must_stop(self) except -1
    cdef void prove(self, int position, int value) noexcept
    cpdef void refute(self, int position, int value) noexcept
    cpdef bint is_open(self, int pair) noexcept
    cpdef int next_open(self, int start) noexcept
