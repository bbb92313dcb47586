cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Flags, Integers
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.draft cimport Draft

cdef long long WORD

@cython.final
cdef class Moves(ArrayOwner):
    cdef Board board
    cdef Draft draft
    cdef long long state
    cdef Integers pin, cells, first_cell, seen, line
    cdef Flags usable

    cpdef int random(self, int bound) noexcept
    cdef void refresh(self) noexcept
    cdef void _classify(self, int position) noexcept
    cdef bint held(self, int position) noexcept
    cdef bint cell_held(self, int cell) noexcept
    cdef void swap(self, int one, int other) noexcept
    cdef void swap_cells(self, int one, int other) noexcept
    cdef bint install(self, int position, int value) noexcept
    @cython.locals(usable=bint)
    cdef int _find(self, int value, bint whole_cell) noexcept
    cdef void settle(self, int stack, bint choosy_stay) noexcept
    cdef bint _stays(self, int position, bint choosy_stay) noexcept
    cdef int _rank(self, int cell) noexcept
