# cython: auto_pickle=False
"""`arrays.py` with C pointers. Typed memoryviews would add 20,000 lines of C to every module."""

from libc cimport math

import numpy as np

Array = object


cdef class ArrayOwner:
    def __cinit__(self):
        self._owned = []

    cdef double sqrt(self, double x) noexcept:
        return math.sqrt(x)

    cdef void* _own(self, values, dtype) except NULL:
        array = np.ascontiguousarray(values, dtype)
        self._owned.append(array)
        return <void*><size_t>array.__array_interface__["data"][0]

    cdef Flags flags(self, values) except NULL:
        return <Flags>self._own(values, np.bool_)

    cdef Integers integers(self, values) except NULL:
        return <Integers>self._own(values, np.intc)

    cdef Amounts amounts(self, values) except NULL:
        return <Amounts>self._own(values, np.longlong)

    cdef Reals reals(self, values) except NULL:
        return <Reals>self._own(values, np.float64)
