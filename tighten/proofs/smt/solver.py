"""The one place where z3 is asked."""

from tighten.proofs.smt.effort import Budget

# z3 counts its own steps, so an answer does not depend on the machine. The clock is a last resort.
_STEPS, _SECONDS = 600_000, 20
_ASKING, _WRITING = 10_000, 2  # our own work for a question and for a letter of it, in such steps
_HUGE = 2.0**60


class Solver:
    """Commands pile up. `real` is for polynomials over the reals, with no functions."""

    def __init__(self, budget: Budget, real: bool = False) -> None:
        import z3  # type: ignore[import-untyped]

        context = z3.Context()  # a shared one would carry over between questions
        self._z3 = z3.SolverFor("QF_NRA", context) if real else z3.SimpleSolver(ctx=context)
        self._z3.set(unsat_core=not real)
        if not real:  # without this, the parser drops the names of assertions
            self._z3.from_string("(set-option :produce-unsat-cores true)")
        self._budget, self._steps = budget, 0

    def answer(self, commands: str) -> str:
        """Whether all so far can hold: "sat", "unsat" or "unknown"."""
        self._z3.set(timeout=int(1000 * min(self._budget.seconds_left(), _SECONDS)) + 1)
        self._z3.set(rlimit=int(min(self._budget.work, _STEPS)) + 1)
        self._z3.from_string(commands)
        answer, steps = self._z3.check(), self._z3.statistics().get_key_value("rlimit count")
        self._budget.work -= steps - self._steps + _ASKING + _WRITING * len(commands)
        self._steps = steps
        if str(answer) == "unknown" and "keyboard" in self._z3.reason_unknown():  # z3 takes Ctrl-C
            raise KeyboardInterrupt
        return str(answer)

    def needed(self) -> set[str]:
        """After "unsat", the names of assertions that suffice for it."""
        return {name.decl().name() for name in self._z3.unsat_core()}

    def values(self) -> dict[str, float]:
        """After "sat", roughly the values of the numeric constants.

        The C interface is several times as fast here as z3's Python objects or its printer.
        """
        import z3

        found, values = self._z3.model(), {}
        context, model = found.ctx.ref(), found.model
        for place in range(z3.Z3_model_get_num_consts(context, model)):
            constant = z3.Z3_model_get_const_decl(context, model, place)
            name = z3.Z3_get_symbol_string(context, z3.Z3_get_decl_name(context, constant))
            value = z3.Z3_model_get_const_interp(context, model, constant)
            if name.startswith("value") and z3.Z3_get_ast_kind(context, value) == z3.Z3_NUMERAL_AST:
                values[name] = max(-_HUGE, min(z3.Z3_get_numeral_double(context, value), _HUGE))
        return values
