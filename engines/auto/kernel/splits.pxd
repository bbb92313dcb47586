cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Flags, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.simplex cimport Simplex

cdef int TRAITS, DEEPER, SHALLOWER

@cython.final
cdef class Splits(ArrayOwner):
    cdef Board board
    cdef Simplex simplex
    cdef int width, sorts, zones, memberships, first_quota, count
    cdef bint shaped
    cdef Integers trait, zone, leader
    cdef Flags in_sort
    cdef Reals promise, held, amount, merit, tries
    cdef double noise, balance, nearness, fade, trust

    cdef int leading_kind(self, int position) noexcept
    @cython.locals(score=double, best=double, fraction=double)
    cdef int choose(self, bint with_quotas) noexcept
    cdef int whole(self, int split) noexcept
    cdef void learn(self, int split, double merit) noexcept
    cdef void _measure(self, bint with_quotas) noexcept
    cdef bint _departs(self, int trait, int kind, int lead) noexcept
    cdef int lead_of(self, int split) noexcept
    cdef void impose_trait(self, int split, int lead, bint departs) noexcept
    cdef void impose_quota(self, int split, int sign, int bound) noexcept
    cdef void lift_quota(self) noexcept
