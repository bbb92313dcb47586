cimport cython
from engines.auto.kernel.board cimport Board

cdef double NO_PATH, MARGIN

@cython.final
cdef class Pricing:
    cdef Board board
    cdef int kinds, width, forms
    cdef bint weighs
    cdef readonly int[::1] kind_of
    cdef int[::1] form, count, sink, first_edge, every_edge, edge, end_edge
    cdef int[::1] option, options, seen, pick, best_edge, path
    cdef int[::1] first_option, end_option, trail, quota_sign, quota_bound, position_quotas, kind_quotas
    cdef int closed, quotas
    cdef double[::1] quota_toll
    cdef unsigned char[::1] open, imposed
    cdef readonly double[::1] price, toll
    cdef double[::1] weight, scale, gain, through, onward, inward, earning

    cdef void refresh(self) noexcept
    cdef void _list_options(self, int position) noexcept
    cdef void _keep_live_edges(self, int stack) noexcept
    cpdef void impose(self, int pair) noexcept
    cpdef void refute_imposed(self, int pair) noexcept
    cdef void close(self, int position, int kind) noexcept
    cpdef void reopen(self, int mark) noexcept
    cdef double carried(self, int load, int[::1] path, int start) noexcept
    cdef int quota_use(self, int quota, int stack, int[::1] path, int start) noexcept
    cdef double gain_of(self, int position, int kind, double rate) noexcept
    cdef double toll_per_gram(self, int stack, int part) noexcept
    cdef double best_earning(self, int stack) noexcept
    cdef void _price_labels(self, int position, double rate) noexcept
    cdef void trace(self, int stack) noexcept
    cdef double due(self) noexcept
    cpdef int sift(self) noexcept
    cdef int _sift_stack(self, int stack, double needed) noexcept
    cdef void refute(self, int position, int kind) noexcept
