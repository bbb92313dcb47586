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
    cdef Integers left, mark, quota
    cdef int pair, first_nodes, leaf_nodes, search_share, least_search, leaf_search
    cdef double closing_merit
    cdef readonly long long nodes
    cdef long long searched, last_node, reasons

    @cython.locals(outcome=int, nodes=cython.longlong)
    cpdef int explore(self, int pair) except -1
    @cython.locals(lead=int, upwards=bint, reasons=cython.longlong, merit=double)
    cdef int _descend(self, int depth) except -1
    cdef bint _is_leaf(self) noexcept
    @cython.locals(bit=cython.longlong)
    cdef void _explain(self, int depth) noexcept
    cdef bint _finish(self) except -1
    cdef void _draft_from_leaders(self) noexcept
    cdef int _draw(self, int shape) noexcept
