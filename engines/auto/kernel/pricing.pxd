cimport cython
from engines.auto.kernel.paths cimport Paths

cdef double NO_PATH, MARGIN

@cython.final
cdef class Pricing(Paths):
    cdef bint weighs
    cdef int quotas, path_overstows
    cdef public double overstow_toll
    cdef int[::1] count, pick, best_edge, path, quota_sign, quota_bound, position_quotas, kind_quotas
    cdef readonly double[::1] price, toll
    cdef double[::1] weight, scale, quota_toll, gain, through, onward, inward, earning

    cdef double carried(self, int load) noexcept
    cdef int quota_use(self, int quota, int stack, int[::1] path, int start) noexcept
    cdef double gain_of(self, int position, int kind, double rate) noexcept
    cdef double toll_per_gram(self, int stack, int part) noexcept
    cdef double best_earning(self, int stack) noexcept
    cdef void _price_labels(self, int position, double rate) noexcept
    cdef void trace(self, int stack) noexcept
    cdef double due(self) noexcept
    cpdef int sift(self) noexcept
    cdef int _sift_stack(self, int stack, double needed) noexcept
