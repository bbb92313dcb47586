cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.draft cimport Draft
from engines.auto.kernel.trellis cimport Trellis

cdef double TONNE, TINY, HOPELESS
cdef int BUCKETS

@cython.final
cdef class Beam(ArrayOwner):
    cdef Board board
    cdef Trellis trellis
    cdef Draft draft
    cdef int widest, ways, base, offers, most_offers
    cdef double wish_step, toll_step, most_toll
    cdef Integers first, rated, leaving, state, parent, via, offer, alike, tally
    cdef Reals wish, tilt, tonnes, toll, total, taking, odds, inward, onward, earlier, later, undo, outlook
    cdef Reals log_normal, room, promise, staying

    cpdef bint attempt(self, int sweeps, int width) except -1
    @cython.locals(edge=int, share=cython.longlong)
    cdef void _index_edges(self) noexcept
    @cython.locals(taking=double, index=int)
    cdef void _count_inward(self) noexcept
    @cython.locals(taking=double, index=int)
    cdef void _count_onward(self, bint sharing) noexcept
    cdef inline void _extend(self, int edge, int index, double wish) noexcept
    @cython.locals(demand=double, wish=double)
    cdef void _share_out(self, int item) noexcept
    @cython.locals(weighed=bint, toll=double, hazard=double, room=double)
    cdef bint _adjust_tolls(self) noexcept
    @cython.locals(index=int, place=double, low=double)
    cdef double _log_below(self, double score) noexcept
    @cython.locals(count=double, variance=double)
    cdef void _rate(self, int stack, int state) noexcept
    cdef double _carrying(self, int stack, int state, int item, double room) noexcept
    @cython.locals(done=int, way=int)
    cdef bint _load(self, int width) except -1
    cdef void _pass(self, int item) noexcept
    @cython.locals(counts=double, weights=double, bound=int, edge=int, stack=int)
    cdef void _make_offers(self, int way, int item) noexcept
    cdef double _room(self, int way, int stack) noexcept
    cdef bint _fits(self, int way, int stack, int edge) noexcept
    @cython.locals(fine=cython.longlong, coarse=cython.longlong, key=cython.longlong, offer=int)
    cdef void _offer(self, int way, int edge, double count, double weight) noexcept
    cdef int _bucket(self, double behind) noexcept
    @cython.locals(best=double, bucket=int, stack=int)
    cdef void _take_best(self, int item, int width) noexcept
