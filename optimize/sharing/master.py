"""The choice among the pool's routes, in HiGHS: in fractions of units for its duals, and in whole ones for a plan.

Variables: the units of each lot that stay behind, then those on each column. Rows: each lot's units, the cap, the
stranded TEU, and then the limits and cuts.
"""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy.sparse import csc_array, vstack

from ...model.arrays import Floats
from ...model.errors import EngineError
from ..limits import Limits, OutOfTimeError
from ..milp.highs import run_beside
from .cuts import Cut, cut_rows
from .pool import Goal, Loading, Pool

_KG_PER_ROW_UNIT = 1000
_SMALL_MIP = {
    "mip_max_nodes": 30,
    "mip_rel_gap": 1e-4,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}
_STATUS = highspy.HighsModelStatus


class Relaxed(NamedTuple):
    """A solution in fractions. The duals are what one more unit of each right-hand side would save."""

    value: float
    shares: Floats
    """By column."""
    lot_duals: Floats
    per_kg: float
    per_stranded: float
    limit_duals: Floats
    cut_duals: Floats


class Effort(NamedTuple):
    """HiGHS stops at whichever it reaches first."""

    gap: float
    good_enough: float = -inf
    most_nodes: int | None = None


def _new_highs() -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.HandleUserInterrupt = True
    return highs


def _set_options(highs: Any, options: dict[str, Any], limits: Limits) -> None:
    for name, value in (options | {"time_limit": max(limits.seconds_left, 0.0)}).items():
        highs.setOptionValue(name, value)


def _has_solution(highs: Any) -> bool:
    return bool(highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible)


def _first_rows(pool: Pool, columns: Sequence[int] | np.ndarray) -> csc_array:
    """The columns' entries for their lot and the cap. None is stranded."""
    lot, kg = pool.arrays().lot, pool.arrays().kg
    rows = np.column_stack([lot[columns], np.full(len(columns), len(pool.lots))]).ravel()
    entries = np.column_stack([np.ones(len(columns)), kg[columns] / _KG_PER_ROW_UNIT]).ravel()
    return csc_array((entries, rows, np.arange(0, len(rows) + 1, 2)), shape=(len(pool.lots) + 2, len(columns)))


def _start(highs: Any, pool: Pool) -> None:
    lots, nothing = len(pool.lots), np.empty(0, np.int32)
    lower, upper = np.append(pool.units, [-inf, -inf]), np.append(pool.units, [inf, inf])
    highs.addRows(lots + 2, lower, upper, 0, np.zeros(lots + 2, np.int32), nothing, np.empty(0))
    rows = np.column_stack([np.arange(lots), np.full(lots, lots + 1)]).ravel()
    entries = np.column_stack([np.ones(lots), pool.teu * pool.must_go]).ravel()
    _add_columns(highs, csc_array((entries, rows, np.arange(0, 2 * lots + 1, 2)), shape=(lots + 2, lots)))


def _add_columns(highs: Any, matrix: csc_array) -> None:
    count, starts, rows = matrix.shape[1], matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    highs.addCols(count, np.zeros(count), np.zeros(count), np.full(count, inf), matrix.nnz, starts, rows, matrix.data)


def _add_rows(highs: Any, matrix: Any, most: Floats, first_column: int) -> None:
    rows = matrix.tocsr()
    places = (rows.indices + first_column).astype(np.int32)
    highs.addRows(
        len(most), np.full(len(most), -inf), most, rows.nnz, rows.indptr[:-1].astype(np.int32), places, rows.data
    )


def _aim(highs: Any, pool: Pool, goal: Goal, columns: np.ndarray) -> None:
    on_columns, behind = pool.values(goal)
    costs = np.concatenate([behind, on_columns[columns]])
    highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    highs.changeRowBounds(len(pool.lots), -inf, goal.cap_kg / _KG_PER_ROW_UNIT)
    highs.changeRowBounds(len(pool.lots) + 1, -inf, goal.most_stranded)


class Master:
    """The problem in fractions. It follows the pool as that grows, and each solve starts from the last."""

    def __init__(self, pool: Pool) -> None:
        self._pool, self._highs = pool, _new_highs()
        self.cuts: list[Cut] = []
        self._columns = 0
        self._rows: list[int] = []
        """Behind the first rows: each one's limit, or -1 less its cut."""
        self._limits = self._cuts = 0
        self._highs.setOptionValue("presolve", "off")
        _start(self._highs, pool)

    def solve(
        self, goal: Goal, limits: Limits, least: Floats | None = None, most: Floats | None = None
    ) -> Relaxed | None:
        """`least` and `most` bound the units on the first so many columns. None if nothing keeps to those."""
        pool, highs, lots = self._pool, self._highs, len(self._pool.lots)
        self._catch_up()
        count = self._columns
        _aim(highs, pool, goal, np.arange(count))
        lower, upper = np.zeros(count), np.full(count, inf)
        if least is not None and most is not None:
            lower[: len(least)], upper[: len(most)] = least, most
        highs.changeColsBounds(count, np.arange(lots, lots + count, dtype=np.int32), lower, upper)
        for again in (False, True):
            limits.check()
            highs.setOptionValue("time_limit", highs.getRunTime() + max(limits.seconds_left, 0.0))
            run_beside(highs)
            status = highs.getModelStatus()
            if status == _STATUS.kTimeLimit:
                raise OutOfTimeError
            if status == _STATUS.kOptimal:
                return self._read()
            if status == _STATUS.kInfeasible and (least is not None or again):
                return None
            highs.clearSolver()  # An old basis can be too ill-conditioned to go on from.
        raise EngineError(
            f"HiGHS stopped with '{highs.modelStatusToString(status)}'; check the study for absurd figures"
        )

    def _read(self) -> Relaxed:
        solution, lots, rows = self._highs.getSolution(), len(self._pool.lots), np.array(self._rows, np.int64)
        duals = np.array(solution.row_dual)
        saves = np.maximum(-duals[lots:], 0)
        saves[saves < 1e-10] = 0
        (per_row_unit, per_stranded), others = saves[:2].tolist(), saves[2:]
        by_limit, by_cut = np.zeros(self._limits), np.zeros(self._cuts)
        by_limit[rows[rows >= 0]], by_cut[-1 - rows[rows < 0]] = others[rows >= 0], others[rows < 0]
        value, shares = self._highs.getInfo().objective_function_value, np.array(solution.col_value)[lots:]
        return Relaxed(value, shares, duals[:lots], per_row_unit / _KG_PER_ROW_UNIT, per_stranded, by_limit, by_cut)

    def _catch_up(self) -> None:
        pool, highs = self._pool, self._highs
        if (len(pool.columns), len(pool.limits), len(self.cuts)) == (self._columns, self._limits, self._cuts):
            return
        matrix = vstack([pool.arrays().loads, cut_rows(pool, self.cuts)], format="csr")
        new_rows = [*range(self._limits, len(pool.limits)), *range(-1 - self._cuts, -1 - len(self.cuts), -1)]

        def lines(rows: list[int]) -> Any:
            numbers = np.array(rows, np.int64)
            return matrix[np.where(numbers >= 0, numbers, len(pool.limits) - 1 - numbers)]

        most = [pool.rooms[row] if row >= 0 else 1.0 for row in new_rows]
        _add_rows(highs, lines(new_rows)[:, : self._columns], np.array(most), len(pool.lots))
        self._rows += new_rows
        new = np.arange(self._columns, len(pool.columns))
        _add_columns(highs, vstack([_first_rows(pool, new), lines(self._rows)[:, self._columns :]], format="csc"))
        self._columns, self._limits, self._cuts = len(pool.columns), len(pool.limits), len(self.cuts)


def choose(
    pool: Pool,
    goal: Goal,
    columns: np.ndarray,
    kept_limits: np.ndarray,
    start: Loading,
    effort: Effort,
    limits: Limits,
    hear: Callable[[dict[int, int] | None, float], None],
) -> None:
    """The best whole units on these columns, within these limits alone. `hear` is told of each better solution and
    bound as they come, and of the last."""
    highs, lots = _new_highs(), len(pool.lots)
    _start(highs, pool)
    _add_columns(highs, _first_rows(pool, columns))
    _add_rows(highs, pool.arrays().loads[:, columns].tocsr()[kept_limits], pool.room[kept_limits], lots)
    _aim(highs, pool, goal, columns)
    every, lot_of = np.arange(lots + len(columns), dtype=np.int32), pool.arrays().lot[columns]
    highs.changeColsBounds(len(every), every, np.zeros(len(every)), np.concatenate([pool.units, pool.units[lot_of]]))
    highs.changeColsIntegrality(len(every), every, np.ones(len(every), np.uint8))
    options = {"mip_rel_gap": effort.gap / (1 + effort.gap), "mip_abs_gap": 1e-6, "mip_feasibility_tolerance": 1e-7}
    if effort.most_nodes:
        options["mip_max_nodes"] = effort.most_nodes
    _set_options(highs, options | {"objective_target": effort.good_enough}, limits)
    units = np.array([start.units.get(number, 0) for number in columns.tolist()], np.float64)
    highs.setSolution(len(every), every, np.concatenate([pool.units - np.bincount(lot_of, units, lots), units]))

    def units_in(values: Any) -> dict[int, int]:
        counts = np.rint(np.asarray(values)[lots:]).astype(np.int64)
        return dict(zip(columns[counts > 0].tolist(), counts[counts > 0].tolist(), strict=True))

    news: list[Any] = []
    bound = -inf

    def note_bound(event: Any) -> None:
        nonlocal bound
        bound = event.data_out.mip_dual_bound

    def pass_on() -> None:
        while news:
            hear(units_in(news.pop(0)), bound)
        hear(None, bound)

    highs.cbMipImprovingSolution.subscribe(lambda event: news.append(np.array(event.data_out.mip_solution)))
    highs.cbMipInterrupt.subscribe(note_bound)
    run_beside(highs, pass_on)
    bound = -inf
    pass_on()
    if highs.getModelStatus() in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
        hear(None, inf)
    else:
        hear(units_in(highs.getSolution().col_value) if _has_solution(highs) else None, highs.getInfo().mip_dual_bound)
    limits.check()


def rechoose(
    pool: Pool, goal: Goal, plan: Loading, lots: np.ndarray, columns: np.ndarray, limits: Limits
) -> dict[int, int] | None:
    """The plan with these lots placed anew on these columns, which include theirs. Both are in rising order."""
    lot_of, _, kg, _, loads = pool.arrays()
    now = np.array([plan.units.get(number, 0) for number in columns.tolist()], np.float64)
    place, own = np.searchsorted(lots, lot_of[columns]), loads[:, columns]
    left = pool.units[lots] - np.bincount(place, now, len(lots))
    touched, stranding = np.unique(own.indices), (pool.teu * pool.must_go)[lots]
    room = (pool.room_left(plan.units) + own @ now)[touched]
    kg_left = goal.cap_kg - plan.kg + kg[columns] @ now
    may_strand = goal.most_stranded - plan.stranded + stranding @ left
    highs, count = _new_highs(), len(lots) + len(columns)
    every = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), pool.units[np.append(lots, lot_of[columns])])
    by_lot = csc_array((np.ones(count), (np.append(np.arange(len(lots)), place), every))).tocsr()
    units = pool.units[lots]
    highs.addRows(len(lots), units, units, count, by_lot.indptr[:-1], by_lot.indices, by_lot.data)
    _add_rows(highs, own.tocsr()[touched], room, len(lots))
    _add_rows(highs, csc_array([kg[columns] / _KG_PER_ROW_UNIT]), np.array([kg_left / _KG_PER_ROW_UNIT]), len(lots))
    _add_rows(highs, csc_array([stranding]), np.array([may_strand]), 0)
    value, behind = pool.values(goal)
    highs.changeColsCost(count, every, np.append(behind[lots], value[columns]))
    highs.changeColsIntegrality(count, every, np.ones(count, np.uint8))
    _set_options(highs, _SMALL_MIP, limits)
    highs.setSolution(count, every, np.append(left, now))
    run_beside(highs)
    if not _has_solution(highs):
        return None
    counts = np.rint(highs.getSolution().col_value[len(lots) :]).astype(np.int64).tolist()
    return {number: n for number, n in (plan.units | dict(zip(columns.tolist(), counts, strict=True))).items() if n}
