cimport cython
from engines.auto.kernel.arrays cimport Flags, Integers, Reals
from engines.auto.kernel.paths cimport Paths

cdef double NO_PATH, USED_UP, MARGIN

@cython.final
cdef class Pricing(Paths):
    cdef bint weighs, any_spared
    cdef Flags spared
    cdef int quotas, max_quotas, path_excused
    cdef public double allowance_toll
    cdef readonly object weights, prices, tolls
    cdef double loss
    cdef Integers count, left, path, quota_sign, quota_bound, position_quotas, kind_quotas
    cdef Reals price, toll, penalty
    cdef Reals weight, scale, quota_toll, gain, through, onward, inward, earning

    cdef double carried(self, int load) noexcept
    cdef int quota_use(self, int quota, int stack, Integers path, int start) noexcept
    cdef double gain_of(self, int position, int kind, double rate) noexcept
    cdef double toll_per_gram(self, int stack, int part) noexcept
    @cython.locals(best=double, earning=double)
    cdef double best_earning(self, int stack) noexcept
    @cython.locals(best=double, gain=double, barred=double)
    cdef void _price_labels(self, int position, double rate) noexcept
    @cython.locals(index=int, chosen=int)
    cdef int _best_edge(self, int node, int end) noexcept
    @cython.locals(chosen=int, gain=double, best=double)
    cdef int _best_kind(self, int label) noexcept
    cdef double trace(self, int stack, bint spread) noexcept
    cdef double due(self) noexcept
    cpdef int sift(self) noexcept
    @cython.locals(by_forty=double, by_half=double)
    cdef void _credit_empties(self, int forty, int half) noexcept
    cdef void _spare_in(self, int stack, double needed) noexcept
    cdef void spare_nothing(self) noexcept
    cdef void spare_possible(self) noexcept
    cpdef int refute_unspared(self) noexcept
