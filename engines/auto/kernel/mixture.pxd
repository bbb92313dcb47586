cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Flags, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.knapsack cimport Knapsack
from engines.auto.kernel.squares cimport Squares

cdef double MARGIN, FAR

@cython.final
cdef class Mixture(ArrayOwner):
    cdef Board board
    cdef Knapsack knapsack
    cdef Squares squares
    cdef int first_quota, quotas, stride, turn
    cdef object fillings, owners, quota_factors
    cdef double stress, near, blur, hope
    cdef Integers filling, owner, quota_stack, offered
    cdef Flags has_offer
    cdef Reals quota_factor, gain

    @cython.locals(idle=int, gains=double)
    cpdef bint solve(self) except -1
    @cython.locals(surplus=double, spare=double, offers=int, stack=int)
    cdef bint _falls_short(self) except -1
    cdef double _toll(self, int row) noexcept
    cdef double _ask(self, int stack, double tolerance, bint thorough) noexcept
    cdef bint _enter(self, int stack) noexcept
    cdef bint _enter_slack(self) noexcept
    @cython.locals(count=double)
    cdef void _write_column(self, int slot) noexcept
    cdef bint _is_possible(self, int slot) noexcept
