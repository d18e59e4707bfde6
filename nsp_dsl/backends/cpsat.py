"""OR-Tools' CP-SAT, with the model written straight into its protocol buffer.

`auto` and `explain` solve hundreds of small models, and posting one through CPMpy takes longer
than solving it. `--solver cpsat` goes through CPMpy, with the same settings.
"""

import threading
from collections.abc import Callable

from ortools.sat.python import cp_model

from nsp_dsl.backends.protocol import Listener, Options
from nsp_dsl.lowering.flat import FlatModel
from nsp_dsl.lowering.linear import LinearModel
from nsp_dsl.ward.errors import SolverError

# Well under 2^31, as presolve makes larger sums when it substitutes one variable for another.
_LARGE_SUM = 2**27


class _Solutions(cp_model.CpSolverSolutionCallback):
    """Reports each solution, and stops the search once the caller has all that it asked for."""

    def __init__(
        self, linear: LinearModel, options: Options, listener: Listener, stop: Callable[[], None]
    ) -> None:
        super().__init__()
        self._linear, self._options, self._listener, self._stop = linear, options, listener, stop
        self._timer: threading.Timer | None = None

    def cancel_timer(self) -> None:
        if self._timer:
            self._timer.cancel()

    def on_solution_callback(self) -> None:
        options = self._options
        self._listener.solution(self._linear.true_variables(list(self.response_proto.solution)))
        if options.floor is not None and self.objective_value <= options.floor:
            self.stop_search()
        elif options.patience is not None:
            self.cancel_timer()
            self._timer = threading.Timer(options.patience, self._stop)
            self._timer.start()


def solve(flat: FlatModel, options: Options, listener: Listener) -> None:
    linear = LinearModel(flat)
    model = cp_model.CpModel()
    proto = model.proto
    for most in linear.upper_bounds:
        proto.variables.add().domain.extend((0, most))
    # Presolve turns the constraints that are clauses back into clauses.
    for coefficients, low, high in linear.constraints:
        constraint = proto.constraints.add().linear
        constraint.vars.extend(list(coefficients))
        constraint.coeffs.extend(list(coefficients.values()))
        constraint.domain.append(cp_model.INT_MIN if low is None else low)
        constraint.domain.append(cp_model.INT_MAX if high is None else high)
    proto.objective.vars.extend(list(linear.objective))
    proto.objective.coeffs.extend(list(linear.objective.values()))
    proto.solution_hint.vars.extend([abs(literal) - 1 for literal in options.hint])
    proto.solution_hint.values.extend([int(literal > 0) for literal in options.hint])

    solver = cp_model.CpSolver()
    configure(solver, linear, options, has_costs=bool(flat.costs))
    solver.best_bound_callback = lambda bound: listener.bound(round(bound))
    solutions = _Solutions(linear, options, listener, solver.stop_search)
    status = solver.solve(model, solutions)
    solutions.cancel_timer()
    vars(model).clear()  # it refers to itself, and thousands of them would wait to be collected

    if status == cp_model.INFEASIBLE:
        listener.infeasible()
    elif status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        listener.solution(linear.true_variables(list(solver.response_proto.solution)))
        listener.bound(round(solver.best_objective_bound))
    elif status != cp_model.UNKNOWN:
        raise SolverError(f"CP-SAT refused the model: {solver.solution_info()}")


def configure(
    solver: cp_model.CpSolver, linear: LinearModel, options: Options, has_costs: bool
) -> None:
    """Every CP-SAT solver is set up here, so that none misses the guard on large sums."""
    solver.parameters.max_time_in_seconds = options.seconds_left()
    solver.parameters.num_workers = options.threads
    solver.parameters.random_seed = options.seed
    solver.parameters.catch_sigint_signal = False
    if linear.largest_sum >= _LARGE_SUM:
        # This step of presolve adds coefficients up in 32 bits, and past that it cuts off
        # solutions (google/or-tools#5293).
        solver.parameters.presolve_inclusion_work_limit = 0
    if options.effort is not None:
        solver.parameters.max_deterministic_time = options.effort
    if options.is_question:
        solver.parameters.max_presolve_iterations = 1
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.symmetry_level = 0
        # Plain propagation finds rosters, and a full relaxation counts. Each is poor at the other.
        if options.threads > 1:
            solver.parameters.subsolvers.extend(["no_lp", "max_lp"])
            solver.parameters.num_full_subsolvers = 2
        elif options.tactic:
            solver.parameters.cp_model_presolve = options.tactic == "relax"
            solver.parameters.linearization_level = 2 if options.tactic == "relax" else 0
        elif not has_costs:
            solver.parameters.linearization_level = 0
