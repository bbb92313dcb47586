cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Integers, Reals
from engines.auto.kernel.basis cimport Basis
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.fronts cimport Fronts
from engines.auto.kernel.pricing cimport Pricing

cdef double TINY, SHORTFALL
cdef int FILLER, SLACK, MAX_AGE

@cython.final
cdef class Simplex(ArrayOwner):
    cdef Board board
    cdef readonly Pricing pricing
    cdef Fronts fronts
    cdef Basis basis
    cdef int first_load_row, allowance_row, first_quota_row, age, target
    cdef bint one_stack
    cdef double sacrifice
    cdef Reals earning, floor
    cdef Integers load

    cdef bint _must_fill(self, int row) noexcept
    cdef void restart(self) noexcept
    cdef void add_quota_row(self, int quota) noexcept
    cdef void drop_quota_row(self) noexcept
    @cython.locals(stack=int, entered=bint, largest=double)
    cpdef bint solve(self) except -1
    cdef bint still_refutes(self, int stack) noexcept
    cdef bint _falls_short(self) noexcept
    cdef bint is_feasible(self) noexcept
    cdef void _charge_basis(self) noexcept
    cdef void _set_prices(self, double factor) noexcept
    cdef double _best_earning(self, int stack, double floor) noexcept
    @cython.locals(gain=double)
    cdef bint _enter_unit_column(self) noexcept
    @cython.locals(gain=double, row=int)
    cdef bint _enter_filling(self, int stack) noexcept
    cdef int _pivot(self, int owner, double gain) noexcept
