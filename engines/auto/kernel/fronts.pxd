cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.pricing cimport Pricing

cdef int FRONT
cdef double FAR

@cython.final
cdef class Fronts(ArrayOwner):
    cdef Board board
    cdef Pricing pricing
    cdef Reals lightest, heaviest, richest, weight, earning
    cdef Integers first, end, step, rest

    cdef int _exceeded(self, int stack) noexcept
    cdef double best_earning(self, int stack, double floor) noexcept
    cdef void _measure_inward(self, int stack, int load) noexcept
    cdef int _build_fronts(self, int stack, int load, double floor) noexcept
    cdef void _merge(self, int node, int target, int step, double weight, double gain, double room, double floor) noexcept
    cdef void _store(self, int node, int first, int end) noexcept
