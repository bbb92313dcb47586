cimport cython
from engines.auto.kernel.arrays cimport Amounts, ArrayOwner, Integers
from engines.auto.kernel.board cimport Board

@cython.final
cdef class Draft(ArrayOwner):
    cdef Board board
    cdef readonly object values
    cdef Integers at, stowed
    cdef Amounts slack

    @cython.locals(excused=int)
    cdef bint is_plan(self) noexcept
    @cython.locals(fores=int, afts=int, forties=int)
    cdef bint _stands(self, int stack) noexcept
    @cython.locals(count=int, fore_hollow=int, aft_hollow=int, hollow=int)
    cdef int hollows(self, int stack, int fores, int afts, int forties) noexcept
    @cython.locals(count=int, over_fore=bint, over_aft=bint)
    cdef int out_of_order(self, int stack, int order) noexcept
    @cython.locals(amount=Amounts, within=bint)
    cdef bint weigh(self, int stack) noexcept
