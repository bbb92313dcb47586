cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Flags, Integers, Reals
from engines.auto.kernel.board cimport Board

cdef int LOCKED, GAP
cdef double FAR

@cython.final
cdef class Trellis(ArrayOwner):
    cdef Board board
    cdef bint rising
    cdef int states, items, capacity, moves
    cdef object cargo, settled
    cdef Integers step, first_step, first_state, size, turn, item, seen, builds, pin, tightest, start
    cdef Integers source, target, loaded, position, end_edge, stretch, lowest, highest, jump, reached, move, left
    cdef Flags finished, accepts, is_settled, built, binds, is_end, usable, absent
    cdef Reals room, least, most, before

    cpdef bint refresh(self) noexcept
    cdef void _mark_absent(self, int stack) noexcept
    cdef inline double weight_of(self, int edge, int load) noexcept
    @cython.locals(values=int, only=int, amount=cython.longlong)
    cdef void _find_pins(self, int stack) noexcept
    cdef bint _may_be_empty(self, int position) noexcept
    @cython.locals(complete=bint, clear=bint)
    cdef bint _find_moves(self, int stack) noexcept
    @cython.locals(first=int, end=int, edge=int)
    cdef bint _list_edges(self, int stack) noexcept
    cdef int _add_edges(self, int stack, int item, int stretch, int edge) noexcept
    @cython.locals(stretches=int, stretch=int, fussiest=int, refused=int, possible=bint, nested=bint)
    cdef int _cut_stretches(self, int stack, int first, int end) noexcept
    cdef bint _may_cross(self, int stack, int end) noexcept
    @cython.locals(fullest=double, fullness=double)
    cdef void _prune(self, int stack) noexcept
    @cython.locals(room=double, heaviest=double, onward=double, kept=int)
    cdef double _keep_light_edges(self, int stack, int load) noexcept
