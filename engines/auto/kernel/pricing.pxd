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
    cdef unsigned char[::1] open
    cdef readonly double[::1] price, toll
    cdef double[::1] weight, scale, gain, through, onward, inward, earning

    cdef void refresh(self) noexcept
    cdef void _list_options(self, int position) noexcept
    cdef void _keep_live_edges(self, int stack) noexcept
    cdef double toll_per_gram(self, int stack, int part) noexcept
    cdef double best_earning(self, int stack) noexcept
    cdef void _price_labels(self, int position, double rate) noexcept
    cdef void trace(self, int stack) noexcept
    cdef double surplus(self) noexcept
    cpdef int sift(self) noexcept
    cdef int _sift_stack(self, int stack, double needed) noexcept
    cpdef void refute(self, int position, int kind) noexcept
