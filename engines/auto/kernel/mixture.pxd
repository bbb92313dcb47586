cimport cython
from engines.auto.kernel.arrays cimport ArrayOwner, Flags, Integers, Reals
from engines.auto.kernel.board cimport Board
from engines.auto.kernel.knapsack cimport Knapsack

cdef double MARGIN, FAR

@cython.final
cdef class Mixture(ArrayOwner):
    cdef Board board
    cdef Knapsack knapsack
    cdef int rows, columns, turn
    cdef readonly object fillings, owners, shares
    cdef object state
    cdef readonly double distance
    cdef double stress, blur, hope
    cdef Integers filling, owner, member, members, slot, offered
    cdef Flags has_offer
    cdef Reals share, wanted, missing, factor, projected, ideal, dense, gain

    @cython.locals(idle=int, gains=double)
    cpdef bint solve(self, double near) except -1
    @cython.locals(surplus=double, spare=double, offers=int, stack=int)
    cdef bint _falls_short(self) noexcept
    cdef double _ask(self, int stack, double tolerance, bint thorough) noexcept
    cdef void _drop_impossible(self) noexcept
    @cython.locals(count=int, value=int, first=Py_ssize_t, own=Py_ssize_t)
    cdef bint _enter(self, int stack) noexcept
    @cython.locals(total=double)
    cdef inline double _product(self, int slot, Reals vector) noexcept
    @cython.locals(even=double, odd=double, index=Py_ssize_t)
    cdef inline double _overlap(self, Py_ssize_t first, Py_ssize_t second, Py_ssize_t length) noexcept
    @cython.locals(leaving=int, step=double, square=double, best=double, first=Py_ssize_t, other=Py_ssize_t)
    cdef void _fit(self) noexcept
    cdef void _drop(self, int leaving) noexcept
    cdef inline void _rotate(self, Reals vector, Py_ssize_t index, double cosine, double sine) noexcept
