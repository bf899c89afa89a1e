"""cvxpy's affine expressions as sparse matrices, in column-major order as cvxpy has it."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.affine_atom import AffAtom
from cvxpy.atoms.affine.index import index, special_index
from scipy import sparse

from polyhedra.runtime import InputError
from tighten.bridges.bridge import refuse


class Columns:
    """The entries of all the variables, one variable after the other."""

    def __init__(self, variables: Sequence[Any]) -> None:
        *starts, self.count = accumulate((x.size for x in variables), initial=0)
        self.spans = {x.id: slice(k, k + x.size) for x, k in zip(variables, starts, strict=True)}
        self._all = cp.Variable(self.count)

    def selected(self, expression: Any) -> Any:
        """The column of each entry if the expression is a variable or a part of one, else None."""
        if isinstance(expression, cp.Variable):
            span = self._span(expression)
            return np.arange(span.start, span.stop).reshape(expression.shape, order="F")
        if isinstance(expression, index | special_index):
            whole = self.selected(expression.args[0])
            return None if whole is None else expression.numeric([whole]).reshape(expression.shape)
        return None

    def coefficients(self, parts: Sequence[tuple[str, Any]]) -> tuple[Any, Any]:
        """A and b, such that A x + b has the entries of the expressions. Each comes with a name."""
        rows = [cp.Zero(self._plain(expression, name)) for name, expression in parts]
        problem = cp.Problem(cp.Minimize(self._all[0]), rows)
        try:
            data = problem.get_problem_data(cp.SCS)[0]
        except (ValueError, cp.SolverError) as error:
            raise InputError(f"cvxpy cannot expand the problem: {error}") from error
        if data["A"].shape != (sum(row.size for row in rows), self.count):
            refuse("an atom that needs variables of its own")
        return sparse.csr_array(data["A"]), -data["b"]

    def _span(self, variable: Any) -> slice:
        if variable.id not in self.spans:
            raise InputError(f"{variable} is no variable of this problem")
        return self.spans[variable.id]

    def _plain(self, node: Any, part: str) -> Any:
        """The expression over one vector without attributes, so that cvxpy adds nothing to it."""
        if isinstance(node, cp.Variable):
            return cp.reshape(self._all[self._span(node)], node.shape, order="F")
        if node.is_complex():
            refuse(part, "complex")
        if not node.variables():
            return node if isinstance(node, cp.Constant) else cp.Constant(node.value)
        arguments = [self._plain(argument, part) for argument in node.args]
        if isinstance(node, cp.cumsum):
            return _running_sums(arguments[0], node.axis)
        if not isinstance(node, AffAtom) or not (plain := node.copy(arguments)).is_affine():
            refuse(part, "not linear")
        return plain


def _running_sums(terms: Any, axis: int | None) -> Any:
    if axis is None or not terms.ndim:
        terms, axis = cp.vec(terms, order="C"), 0
    axis %= terms.ndim
    inner, outer = (int(np.prod(shape)) for shape in (terms.shape[:axis], terms.shape[axis + 1 :]))
    along = sparse.kron(np.tri(terms.shape[axis]), sparse.eye_array(inner))
    sums = sparse.kron(sparse.eye_array(outer), along, "csc") @ cp.vec(terms, order="F")
    return cp.reshape(sums, terms.shape, order="F")
