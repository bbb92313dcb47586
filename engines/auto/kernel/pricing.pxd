cimport cython
from engines.auto.kernel.arrays cimport Integers, Reals
from engines.auto.kernel.paths cimport Paths

cdef double NO_PATH, MARGIN

@cython.final
cdef class Pricing(Paths):
    cdef bint weighs
    cdef int quotas, max_quotas, path_excused
    cdef public double allowance_toll
    cdef readonly object weights, prices, tolls
    cdef Integers count, pick, best_edge, path, quota_sign, quota_bound, position_quotas, kind_quotas
    cdef Reals price, toll
    cdef Reals weight, scale, quota_toll, gain, through, onward, inward, earning

    cdef double carried(self, int load) noexcept
    cdef int quota_use(self, int quota, int stack, Integers path, int start) noexcept
    cdef double gain_of(self, int position, int kind, double rate) noexcept
    cdef double toll_per_gram(self, int stack, int part) noexcept
    cdef double best_earning(self, int stack) noexcept
    cdef void _price_labels(self, int position, double rate) noexcept
    cdef void trace(self, int stack) noexcept
    cdef double due(self) noexcept
    cpdef int sift(self) noexcept
    cdef int _sift_stack(self, int stack, double needed) noexcept
