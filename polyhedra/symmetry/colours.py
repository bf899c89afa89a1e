"""Colours of vectors that every linear symmetry keeps.

With Q the sum of vᵀv over the vectors, the linear symmetries are the permutations that keep every
product u Q⁻¹ vᵀ (Bremner, Dutour Sikirić, Pasechnik, Rehn and Schürmann). The products are taken
modulo a prime, and never all at once. A chance equality only lets the search try a permutation
that the exact test then rejects.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from polyhedra.algebra.matrices import Matrix
from polyhedra.runtime import check_time
from polyhedra.symmetry.compact import Positions, mixed

Colours = NDArray[np.uint64]


class Products:
    """The products of the vectors rows[i] / scales[i], which must span their space."""

    def __init__(self, rows: Matrix, scales: Matrix) -> None:
        width = rows.shape[1]
        # Sums of products of two residues must fit in a word.
        for prime in _primes_below(math.isqrt(2**62 // max(rows.shape))):
            distinct, which = np.unique((scales % prime).astype(np.int64), return_inverse=True)
            if not distinct[0]:
                continue
            inverses = np.array([pow(scale, -1, prime) for scale in distinct.tolist()])
            vectors = (rows % prime).astype(np.int64) * inverses[which, np.newaxis] % prime
            square = np.hstack([vectors.T @ vectors % prime, np.eye(width, dtype=np.int64)])
            reduced, pivots = _reduced(square, prime)
            if pivots[-1] < width:
                break
        self._prime, self._vectors = prime, vectors
        self._duals = vectors @ reduced[:, width:] % prime
        self.basis = _reduced(vectors.T, prime)[1]
        self._probe = self._weights(np.arange(len(rows), dtype=np.uint64))
        self._answer = self._sums(self._probe)

    def first_colours(self, kinds: Matrix) -> Colours:
        """Colours that begin with the given kinds, and are refined until nothing splits."""
        colours, count = mixed(kinds.astype(np.uint64)), 0
        colours = mixed(colours, self._diagonal(self._vectors))
        while count < (count := len(set(colours.tolist()))) < len(colours):
            check_time()
            weighted = self._vectors * self._weights(colours)[:, np.newaxis] % self._prime
            form = self._vectors.T @ weighted % self._prime
            colours = self._refined(mixed(colours, self._diagonal(self._duals @ form)))
        return colours

    def seen_from(self, colours: Colours, vector: int) -> Colours:
        """The colours that the symmetries which also fix this vector keep."""
        products = self._duals @ self._vectors[vector] % self._prime
        products[vector] = self._prime  # a value that no other vector has
        return self._refined(mixed(colours, products))

    def may_keep(self, permutation: Positions) -> bool:
        """A quick test that every symmetry passes."""
        return np.array_equal(self._sums(self._probe[permutation]), self._answer[permutation])

    def _refined(self, colours: Colours) -> Colours:
        return mixed(colours, self._sums(self._weights(colours)))

    def _weights(self, colours: Colours) -> Matrix:
        return (mixed(colours) % np.uint64(self._prime)).astype(np.int64)

    def _sums(self, weights: Matrix) -> Matrix:
        """For each vector, the weighted sum of its products with all the others."""
        sums: Matrix = self._duals @ (weights @ self._vectors % self._prime) % self._prime
        return sums

    def _diagonal(self, others: Matrix) -> Matrix:
        diagonal: Matrix = (self._duals * (others % self._prime)).sum(axis=1) % self._prime
        return diagonal


def _primes_below(limit: int) -> Iterator[int]:
    from flint import fmpz

    return (number for number in range(limit, 2, -1) if fmpz(number).is_prime())


def _reduced(matrix: Matrix, prime: int) -> tuple[Matrix, list[int]]:
    """The reduced echelon form modulo the prime of independent rows, and its pivots."""
    matrix, pivots = matrix.copy(), []
    for row in range(len(matrix)):
        check_time()
        column = int(np.argmax(matrix[row:].any(axis=0)))
        source = row + int(np.argmax(matrix[row:, column]))
        pivot = matrix[source] * pow(int(matrix[source, column]), -1, prime) % prime
        matrix[source] = matrix[row]
        matrix = (matrix - np.outer(matrix[:, column], pivot)) % prime
        matrix[row] = pivot
        pivots.append(column)
    return matrix, pivots
