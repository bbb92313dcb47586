cimport cython
from engines.auto.kernel.arrays cimport Amounts, ArrayOwner, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.trellis cimport Trellis

cdef double FAR
cdef int NOWHERE, START, MEMORY

@cython.final
cdef class Knapsack(ArrayOwner):
    cdef Board board
    cdef Trellis trellis
    cdef readonly object prices
    cdef bint found, toll_moved
    cdef Py_ssize_t lanes
    cdef int nodes, waiting, stack, limits, stride, refinements
    cdef double visit, best, tolerance, content
    cdef Amounts effort
    cdef Integers filling, seen, without, under, label, offset, last, aside, path, limit
    cdef Reals price, bonus, lightest, toll, tolls, spread, gain, weight, earning, aside_bound, earned, room, met

    @cython.locals(top=double, content=double, most=double)
    cpdef double best_earning(self, int stack, double floor, double tolerance, bint thorough) noexcept
    @cython.locals(top=double, top_node=int)
    cdef double _open(self) noexcept
    @cython.locals(node=int, weight=double)
    cdef void _link(self, int stack) noexcept
    cdef bint _begin(self) noexcept
    @cython.locals(without=Py_ssize_t, under=Py_ssize_t, label=Py_ssize_t, node=Py_ssize_t, lane=Py_ssize_t)
    cdef void _relax(self) noexcept
    cdef inline double _gain_of(self, int index) noexcept
    @cython.locals(least=double, lane=Py_ssize_t)
    cdef inline double _bound(self, Py_ssize_t node, double earned, double room) noexcept
    @cython.locals(best=int, least=double)
    cdef void _steer_toll(self, int node) noexcept
    cdef void _put_aside(self, int node, int depth, double bound) noexcept
    @cython.locals(index=int)
    cdef void _sink(self) noexcept
    @cython.locals(other=int)
    cdef void _descend(self, int node, int depth) noexcept
    @cython.locals(known=bint, grams=cython.longlong)
    cdef bint _take(self, int node, int depth) noexcept
    cdef void _keep(self, int depth) noexcept
