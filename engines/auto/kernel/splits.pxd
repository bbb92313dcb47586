cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Flags, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.moves cimport Moves
from engines.auto.kernel.simplex cimport Simplex

cdef int TRAITS
cdef double NOISE, UNTRIED, BALANCE, DETAIL, TIER, FADE

@cython.final
cdef class Splits(ArrayOwner):
    cdef Board board
    cdef Simplex simplex
    cdef Moves moves
    cdef int width, sorts, first_quota, count
    cdef bint shaped
    cdef Integers trait, zone, leader
    cdef Flags in_sort
    cdef Reals amount, merit, tries

    cdef int leading_kind(self, int position) noexcept
    @cython.locals(score=double, best=double, fraction=double)
    cdef int choose(self, bint with_quotas) noexcept
    cdef int whole(self, int split) noexcept
    cdef double _dive_score(self, int split, double fraction) noexcept
    @cython.locals(score=double)
    cdef double _merit_score(self, int split, double fraction) noexcept
    cdef void learn(self, int split, double merit) noexcept
    cdef void _measure(self, bint with_quotas) noexcept
    cdef int leading_trait(self, int split) noexcept
    cdef void impose_trait(self, int split, int trait, bint has_it) noexcept
    cdef void impose_quota(self, int split, int sign, int bound) noexcept
    cdef void lift_quota(self) noexcept
