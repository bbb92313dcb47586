cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Integers, Reals

@cython.final
cdef class Squares(ArrayOwner):
    cdef int rows, entries, columns
    cdef long long work
    cdef double distance
    cdef object wanted, shares
    cdef Integers slot, row, length
    cdef Reals entry, goal, share, missing, factor, projected, ideal, dense

    cdef void clear(self) noexcept
    cdef int free_slot(self) noexcept
    cdef void begin_column(self) noexcept
    cdef void put(self, int row, double entry) noexcept
    cdef bint improve(self) noexcept
    @cython.locals(first=Py_ssize_t, own=Py_ssize_t, other=Py_ssize_t)
    cdef bint add(self, double share) noexcept
    @cython.locals(leaving=int, step=double, best=double, first=Py_ssize_t, other=Py_ssize_t)
    cdef void fit(self) noexcept
    @cython.locals(square=double)
    cdef void _measure(self) noexcept
    @cython.locals(total=double)
    cdef inline double _product(self, int slot, Reals vector) noexcept
    cdef void _drop(self, int leaving) noexcept
    cdef inline void _rotate(self, Reals vector, Py_ssize_t index, double cosine, double sine) noexcept
