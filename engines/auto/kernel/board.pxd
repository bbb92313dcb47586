cimport cython
from engines.auto.kernel.arrays cimport Amounts, ArrayOwner, Flags, Integers

@cython.final
cdef class Board(ArrayOwner):
    cdef readonly int stacks, tiers, span, size, width, empty, allowance, loads
    cdef bint even, across, ordered
    cdef Integers port, count, shape, floor, bottom, top, first_load, vacant
    cdef public object budget
    cdef readonly object layout
    cdef public long long work
    cdef long long work_limit, next_look
    cdef Amounts weight, height, share
    cdef Amounts room
    cdef Flags is_forty, is_reefer, is_weight
    cdef Flags possible, proven, wanted
    cdef Integers twin, revision

    cpdef void allow(self, long long work) noexcept
    cdef bint must_stop(self) except -1
    cdef void prove(self, int position, int value) noexcept
    cpdef void refute(self, int position, int value) noexcept
    cpdef bint is_open(self, int pair) noexcept
    cpdef int next_open(self, int start) noexcept
