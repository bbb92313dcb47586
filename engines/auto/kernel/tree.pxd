cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Integers
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.pricing cimport Pricing
from engines.auto.kernel.search cimport Search
from engines.auto.kernel.simplex cimport Simplex
from engines.auto.kernel.splits cimport Splits

cdef int MAX_DEPTH, REFUTED, FOUND, UNKNOWN

@cython.final
cdef class Tree(ArrayOwner):
    cdef Board board
    cdef Pricing pricing
    cdef Simplex simplex
    cdef Splits splits
    cdef Search search
    cdef Integers left
    cdef int pair
    cdef bint with_quotas
    cdef long long steps, nodes, leaves

    cpdef int explore(self, int pair, bint with_quotas, long long steps) except -1
    @cython.locals(outcome=int, lead=int, upwards=bint)
    cdef int _descend(self, int depth) except -1
    cdef bint _finish(self) except -1
    cdef bint _draft_from_leaders(self) noexcept
    cdef int _draw(self, int shape) noexcept
