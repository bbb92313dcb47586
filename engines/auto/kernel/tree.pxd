cimport cython
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.moves cimport Moves
from engines.auto.kernel.pricing cimport Pricing
from engines.auto.kernel.search cimport Search
from engines.auto.kernel.simplex cimport Simplex

cdef int TRAITS, REFUTED, FOUND, UNKNOWN

@cython.final
cdef class Tree:
    cdef Board board
    cdef Pricing pricing
    cdef Simplex simplex
    cdef Moves moves
    cdef Search search
    cdef int[::1] trait, trail, leader, cargo, next_of_shape, start
    cdef double[::1] agreement
    cdef int trail_length, pair, nodes_left, leaves_left, steps, style
    cdef public long nodes, leaves
    cdef public double wnoise, wtrait, wheight, wforty, wdive, whalf

    cpdef int explore(self, int pair, int nodes, int leaves, int steps) except -1
    cdef int _descend(self, int depth) except -1
    cdef void _close(self, int index) noexcept
    cdef void _reopen(self, int mark) noexcept
    cdef int _leading_kind(self, int position) noexcept
    @cython.locals(score=double, best=double)
    cdef int _choose(self) noexcept
    cdef bint _draft_from_leaders(self) noexcept
