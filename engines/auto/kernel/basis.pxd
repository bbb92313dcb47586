cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Integers, Reals

cdef double TINY

@cython.final
cdef class Basis(ArrayOwner):
    cdef int capacity, span, rows
    cdef Reals inverse, level, charge, dual, direction
    cdef Integers owner, filling

    cdef bint add_row(self, double bound) noexcept
    cdef void reset(self, int rows) noexcept
    cdef bint drop_row(self) noexcept
    cdef void update_duals(self) noexcept
    cdef double total_charge(self) noexcept
    cdef void aim(self, int column, double factor) noexcept
    cdef void extend(self, int column, double factor) noexcept
    cdef int pivot(self, double gain) noexcept
