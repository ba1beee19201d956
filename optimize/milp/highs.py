"""A PuLP model loaded into HiGHS once and solved many times, with other bounds, objectives and cuts."""

import threading
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np
import pulp

from ...model.arrays import Floats, Ints, Mask
from ...model.errors import EngineError

_OPTIONS = {
    "output_flag": False,
    # On Windows, HiGHS's own threads can hang when the short-lived thread that started them ends.
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-7,
    "mip_feasibility_tolerance": 1e-8,
    # Restarts and these heuristics cost more than they save on path problems that come with a good start.
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_detect_symmetry": False,
}
_TOO_LARGE = "a figure of this order is too large for the MILP engine; check it for a slip, or use --engine search"


class Outcome(NamedTuple):
    values: Floats | None
    bound: float
    """No solution has a lower objective."""
    proven: bool
    """False after a stop at the time limit."""


class Highs:
    def __init__(self, problem: Any, variables: Sequence[Any]) -> None:
        problem.setObjective(pulp.lpSum(variables))  # PuLP 3 forgets a variable that appears nowhere.
        loader = pulp.HiGHS(msg=False)
        if hasattr(loader, "createAndConfigureSolver"):  # PuLP 3; in PuLP 4 the next call does this too.
            loader.createAndConfigureSolver(problem)
        try:
            loader.buildSolverModel(problem)
        except pulp.PulpSolverError as error:
            raise EngineError(_TOO_LARGE) from error
        self._highs = problem.solverModel
        self._column = {variable.name: index for index, variable in enumerate(problem.variables())}
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self._highs.HandleUserInterrupt = True

    @property
    def width(self) -> int:
        return len(self._column)

    def columns(self, variables: Sequence[Any]) -> Ints:
        return np.array([self._column[variable.name] for variable in variables], np.int32)

    def coefficients(self, expression: Any) -> Floats:
        dense = np.zeros(self.width)
        for variable, coefficient in expression.items():
            dense[self._column[variable.name]] = coefficient
        return dense

    def add_row(self, columns: Ints, coefficients: Floats, most: float) -> int:
        if self._highs.addRow(-np.inf, most, len(columns), columns, coefficients) == highspy.HighsStatus.kError:
            raise EngineError(_TOO_LARGE)
        return int(self._highs.getNumRow()) - 1

    def limit_row(self, row: int, most: float) -> None:
        self._highs.changeRowBounds(row, -np.inf, most)

    def tighten(self) -> None:
        """To the least tolerance that HiGHS takes. It is not the default, since it makes the numerics frailer."""
        self._highs.setOptionValue("mip_feasibility_tolerance", 1e-10)

    def allow(self, columns: Ints, allowed: Mask) -> None:
        self._highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), allowed.astype(np.float64))

    def minimise(self, objective: Floats, start: Floats | None, seconds: float) -> Outcome:
        highs, statuses = self._highs, highspy.HighsModelStatus
        everything = np.arange(self.width, dtype=np.int32)
        highs.clearSolver()
        highs.changeColsCost(self.width, everything, objective)
        highs.setOptionValue("time_limit", max(seconds, 0.0))
        if start is not None:
            highs.setSolution(self.width, everything, start)
        run_beside(highs)
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):  # No objective here is unbounded.
            return Outcome(None, np.inf, proven=True)
        if status not in (statuses.kOptimal, statuses.kTimeLimit):
            raise EngineError(f"HiGHS stopped with '{highs.modelStatusToString(status)}'; try --engine search")
        solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        values = np.array(highs.getSolution().col_value) if solved else None
        return Outcome(values, info.mip_dual_bound, proven=status == statuses.kOptimal)


def run_beside(highs: Any, meanwhile: Callable[[], None] | None = None) -> None:
    """HiGHS runs beside the main thread, which stays free to hear Ctrl-C."""
    done = threading.Event()

    def solve() -> None:
        try:
            highs.run()
        finally:
            highspy.Highs.resetGlobalScheduler(False)
            done.set()

    thread = threading.Thread(target=solve, daemon=True)
    thread.start()
    try:
        while not done.wait(0.1):
            if meanwhile:
                meanwhile()
    except BaseException:
        highs.cancelSolve()
        done.wait(2)
        raise
    thread.join()
