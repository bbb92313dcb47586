cimport cython
from engines.auto.kernel.arrays cimport Amounts, ArrayOwner, Flags, Integers
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.draft cimport Draft

cdef int MOST_BITS

@cython.final
cdef class Lanes(ArrayOwner):
    cdef Board board
    cdef Draft draft
    cdef int stride, actives, orders, excused
    cdef bint loose
    cdef Integers item, length, blame, active, left, holes, seen, pin, pinned, needed, lowest, highest
    cdef Integers spot, spots, below, run, first_forty, rank, ease, counted
    cdef Flags usable, takes
    cdef Amounts weight, height
    cdef public double gram_cost
    cdef double millimetre_cost, overweight_cost, overheight_cost, frame_cost, clash_cost

    cdef void refresh(self) noexcept
    cdef void _list_takers(self, int stack) noexcept
    cdef void reconsider(self, int position) noexcept
    cdef void _classify(self, int position) noexcept
    @cython.locals(lane=int)
    cdef void _survey(self, int stack) noexcept
    @cython.locals(count=int, passed=int)
    cdef void _list_spots(self, int stack, int part) noexcept
    cdef void _measure_runs(self, int lane) noexcept
    @cython.locals(start=int, lane=int)
    cdef bint load(self, int favoured) noexcept
    cdef bint _load_pins(self) noexcept
    cdef void _add(self, int lane, int index, int value) noexcept
    cdef void _tally(self, int lane, int value) noexcept
    @cython.locals(best=int, most=int, spare=int)
    cdef int _roomiest(self, int value) noexcept
    @cython.locals(index=int)
    cdef int _above(self, int lane, int value) noexcept
    @cython.locals(low=int, high=int)
    cdef int place_for(self, int lane, int value, bint at_random) noexcept
    cdef void insert(self, int lane, int index, int value) noexcept
    @cython.locals(value=int)
    cdef void remove(self, int lane, int index) noexcept
    @cython.locals(first=int)
    cdef int _first_spot(self, int lane) noexcept
    @cython.locals(most=cython.longlong, share=cython.longlong)
    cdef long long overweight(self, int stack) noexcept
    @cython.locals(excess=cython.longlong, sums=Amounts)
    cdef long long _excess(self, int stack, int load) noexcept
    cdef double strain(self, int stack) noexcept
    @cython.locals(halves=int, missing=int)
    cdef double frame(self, int stack) noexcept
    @cython.locals(faults=int, blame=int, fits=int)
    cdef double misfit(self, int stack) noexcept
    @cython.locals(clashes=int, least=int)
    cdef int _clashes(self, int forties) noexcept
    cdef void lay(self, int stack) noexcept
