cimport cython
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.pricing cimport Pricing

cdef double TINY, SHORTFALL
cdef int FILLER, SLACK

@cython.final
cdef class Simplex:
    cdef Board board
    cdef Pricing pricing
    cdef readonly int rows
    cdef int first_load_row, age
    cdef readonly long long pivots
    cdef int[::1] load, owner, filling
    cdef double[::1] inverse, level, charge, dual, direction
    cdef unsigned char[::1] row

    cdef void _restart(self) noexcept
    cpdef bint refutes(self, int position, int kind) except -1
    @cython.locals(largest=double)
    cdef bint solve(self) except -1
    cdef void _charge_basis(self) noexcept
    cdef bint is_feasible(self) noexcept
    cdef void _set_prices(self, double factor) noexcept
    @cython.locals(gain=double)
    cdef bint _enter_unit_column(self) noexcept
    cdef bint _enter_filling(self, int stack) noexcept
    cdef void _add_to_direction(self, int column, double factor) noexcept
    cdef int _pivot(self, int owner, double gain) noexcept
