cimport cython
from engines.auto.kernel.arrays cimport Amounts, ArrayOwner, Integers, Reals
from engines.auto.kernel.board cimport Board

@cython.final
cdef class Draft(ArrayOwner):
    cdef Board board
    cdef readonly object values
    cdef Integers at, excused
    cdef Reals cost
    cdef Amounts blame, slack
    cdef public double cost_per_gram
    cdef double cost_per_millimetre, overweight_cost, overheight_cost

    cdef void assess(self, int stack) noexcept
    cdef double strain(self, long long slack) noexcept
    @cython.locals(faults=int, blame=int, fores=int, afts=int, forties=int, fore_hollow=int, aft_hollow=int, hollow=int)
    cdef int _misplaced(self, int stack) noexcept
    cdef int _out_of_order(self, int stack, int order) noexcept
    @cython.locals(
        fore_weight=cython.longlong, aft_weight=cython.longlong, forty_weight=cython.longlong,
        fore_height=cython.longlong, aft_height=cython.longlong, forty_height=cython.longlong,
    )
    cdef double weigh(self, int stack) noexcept
