cimport cython

@cython.final
cdef class Board:
    cdef readonly int stacks, tiers, span, size, width, empty, allowance
    cdef bint even, across, ordered
    cdef int[::1] port, count, shape, floor, bottom, top, first_load, vacant
    cdef public object budget
    cdef public long long work
    cdef long long work_limit, next_look
    cdef long long[::1] weight, height, share
    cdef readonly long long[::1] room
    cdef unsigned char[::1] is_forty, is_reefer, is_weight
    cdef readonly unsigned char[::1] possible, proven, wanted
    cdef readonly int[::1] twin, revision

    cpdef void allow(self, long long work) noexcept
    cdef bint must_stop(self) except -1
    cdef void prove(self, int position, int value) noexcept
    cpdef void refute(self, int position, int value) noexcept
    cpdef bint is_open(self, int pair) noexcept
    cpdef int next_open(self, int start) noexcept
