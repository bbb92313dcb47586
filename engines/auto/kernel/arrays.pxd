ctypedef unsigned char* Flags
ctypedef int* Integers
ctypedef long long* Amounts
ctypedef double* Reals

cdef class ArrayOwner:
    cdef list _owned

    cdef double sqrt(self, double x) noexcept
    cdef void* _own(self, values, dtype) except NULL
    cdef Flags flags(self, values) except NULL
    cdef Integers integers(self, values) except NULL
    cdef Amounts amounts(self, values) except NULL
    cdef Reals reals(self, values) except NULL
