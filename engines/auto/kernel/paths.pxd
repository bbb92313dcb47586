from engines.auto.kernel.arrays cimport ArrayOwner, Flags, Integers
from engines.auto.kernel.board cimport Board

cdef class Paths(ArrayOwner):
    cdef Board board
    cdef int kinds, width, forms, closed, passing
    cdef Integers kind_of, form, root, shortcut, leaving, first_edge, every_edge, edge, end_edge, seen
    cdef Integers option, options, first_option, end_option, trail
    cdef Flags reached, live, open, imposed

    cdef void refresh(self) noexcept
    cdef void _list_options(self, int position) noexcept
    cdef bint is_clear(self, int position) noexcept
    cdef void _keep_live_edges(self, int stack) noexcept
    cpdef void impose(self, int pair) noexcept
    cpdef void refute_imposed(self, int pair) noexcept
    cdef void close(self, int position, int kind) noexcept
    cpdef void reopen(self, int mark) noexcept
    cdef void set_open(self, int first, int end, bint is_open) noexcept
    cdef void refute(self, int position, int kind) noexcept
