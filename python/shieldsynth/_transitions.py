"""A shield from an environment's table of transitions.

The agent sees the state, so the safe actions depend on nothing else. They are found here, in time
linear in the table, and the specification only lists them. That spares the library an automaton
with a state for each of the table's states and actions.
"""

from __future__ import annotations

import collections
import contextlib
import operator
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Union

from . import _core
from ._errors import SpecError, Unrealizable
from ._options import Options, request_of
from ._results import Result

if TYPE_CHECKING:
    from typing_extensions import Unpack

Name = Union[int, str]
# For each state and action, the next states that are unsafe or in which a run goes on.
Moves = dict[Name, dict[Name, list[Name]]]
# For each state and wrong action, a next state from which chance can force an unsafe one.
Forcing = dict[Name, dict[Name, Name]]

_RULE = "safe_action"
_STATES_EXPLAINED = 12


def from_transitions(
    table: Any,
    *,
    unsafe: Iterable[Name],
    initial: Iterable[Name],
    **options: Unpack[Options],
) -> Result:
    """The permissive shield that allows an action if no chance can then force an unsafe state.

    `table[state][action]` holds Gymnasium's `(probability, next state, reward, terminated)`, or
    plain next states. The shield has the input `state` and the output `action`.
    """
    if options.get("kind") not in (None, "permissive"):
        raise SpecError("a shield from transitions is permissive")
    options["kind"] = "permissive"
    bad, starts = _names(unsafe, "unsafe"), _names(initial, "initial")
    moves, states = _moves_of(table, set(bad))
    for what, names, known in ("unsafe", bad, states), ("initial", starts, {*moves, *bad}):
        for name in names:
            if name not in known:
                raise SpecError(f"the {what} state {name!r} is not in the table")
    if not starts:
        raise SpecError("there is no initial state")
    forcing, lost = _forcing(moves, bad)
    for start in starts:
        if start in lost:
            raise _unrealizable(start, forcing, set(bad))
    text = _specification(moves, states, forcing, lost)
    return Result(_core.synthesize(request_of((), text, options)), state_of)


def state_of(observation: Any) -> dict[str, Any]:
    return {"state": observation}


def _name(value: Any, where: str) -> Name:
    if type(value) is int:
        return value
    if isinstance(value, str) and value and value.isprintable() and '"' not in value:
        return str(value)
    # A list of flags, one for each state, must not pass for the states 0 and 1.
    if not isinstance(value, bool) and getattr(value, "dtype", None) != bool:
        with contextlib.suppress(TypeError):
            return operator.index(value)
    raise SpecError(f"{where}: {value!r} is neither a whole number nor a name")


def _names(values: Any, what: str) -> list[Name]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise SpecError(f"{what} must be a set of states, not {values!r}")
    return sorted({_name(value, what) for value in values}, key=lambda n: (isinstance(n, str), n))


def _entries(container: Any, where: str) -> list[tuple[Name, Any]]:
    if isinstance(container, Mapping):
        return [(_name(key, where), value) for key, value in container.items()]
    if isinstance(container, (str, set, frozenset)) or not isinstance(container, Iterable):
        raise SpecError(f"{where} must be a dict or a list, not {container!r}")
    return list(enumerate(container))


def _outcomes(entry: Any, where: str) -> list[tuple[Name, bool]]:
    """Each next state that can happen, and whether the run ends there."""
    if isinstance(entry, (str, Mapping)) or not isinstance(entry, Iterable):
        raise SpecError(f"{where} must be a list or a set of outcomes, not {entry!r}")
    outcomes = []
    for outcome in entry:
        if not isinstance(outcome, (tuple, list)):
            outcomes.append((_name(outcome, where), False))
        elif len(outcome) != 4 or isinstance(outcome[0], str) or not outcome[0] >= 0:
            expected = "(probability, next state, reward, terminated)"
            raise SpecError(f"{where}: expected {expected}, not {outcome!r}")
        elif outcome[0] > 0:
            outcomes.append((_name(outcome[1], where), bool(outcome[3])))
    if not outcomes:
        raise SpecError(f"{where} has no outcome")
    return outcomes


def _moves_of(table: Any, unsafe: set[Name]) -> tuple[Moves, dict[Name, None]]:
    """The moves, and all states in the table's order."""
    rows = dict(_entries(table, "table"))
    states = dict.fromkeys(rows)
    moves: Moves = {}
    for state, row in rows.items():
        moves[state] = {}
        for action, entry in _entries(row, f"table[{state!r}]"):
            where = f"table[{state!r}][{action!r}]"
            targets = moves[state][action] = []
            for target, ends in _outcomes(entry, where):
                states[target] = None
                if target in unsafe or not ends and target in rows:
                    targets.append(target)
                elif not ends:
                    raise SpecError(f"{where} leads to {target!r}, which is not in the table")
    actions = {action for row in moves.values() for action in row}
    for what, names in ("states", states), ("actions", actions):
        if len(set(map(type, names))) != 1:
            raise SpecError(f"the table needs {what}, either all whole numbers or all names")
    return moves, states


def _forcing(moves: Moves, unsafe: list[Name]) -> tuple[Forcing, set[Name]]:
    """The wrong actions of each state, and the lost states. Each way to lose is a shortest."""
    sources = collections.defaultdict(list)
    for state, row in moves.items():
        for action, targets in row.items():
            for target in targets:
                sources[target].append((state, action))
    forcing: Forcing = {state: {} for state in moves}
    queue, lost = list(unsafe), set(unsafe)
    for target in queue:
        for state, action in sources[target]:
            forcing[state].setdefault(action, target)
            if state not in lost and len(forcing[state]) == len(moves[state]):
                lost.add(state)
                queue.append(state)
    return forcing, lost


def _unrealizable(start: Name, forcing: Forcing, unsafe: set[Name]) -> Unrealizable:
    outcomes: Forcing = {}
    queue = [start]
    for state in queue:
        if state not in unsafe and state not in outcomes:
            outcomes[state] = forcing[state]
            queue += forcing[state].values()
    lines = [f"Unrealizable: from the initial state {start!r}, chance can force an unsafe state."]
    for state, row in list(outcomes.items())[:_STATES_EXPLAINED]:
        lines.append(f"  In state {state!r}, " + "; ".join(
            f"action {action!r} can lead to {'unsafe ' if target in unsafe else ''}{target!r}"
            for action, target in sorted(row.items())
        ) + ".")
    if len(outcomes) > _STATES_EXPLAINED:
        lines.append(f"  `outcomes` has {len(outcomes) - _STATES_EXPLAINED} more states.")
    if start in unsafe:
        lines = [f"Unrealizable: the initial state {start!r} is unsafe."]
    error = Unrealizable("\n".join(lines), {"status": "unrealizable", "conflict": [_RULE]})
    error.outcomes = outcomes
    return error


def _set_of(names: Iterable[Name]) -> str:
    return "{" + ", ".join(f'"{n}"' if isinstance(n, str) else str(n) for n in names) + "}"


def _type_of(names: Iterable[Name]) -> str:
    numbers = [name for name in names if isinstance(name, int)]
    return f"{min(numbers)}..{max(numbers)}" if numbers else _set_of(names)


def _specification(moves: Moves, states: Iterable[Name], forcing: Forcing, lost: set[Name]) -> str:
    """Where nothing is safe, the rule allows everything, and the assumption is broken."""
    actions = dict.fromkeys(action for row in moves.values() for action in row)
    alike = collections.defaultdict(list)
    for state, row in moves.items():
        if row and state not in lost:
            alike[frozenset(row.keys() - forcing[state].keys())].append(state)
    cases = [
        f"(state in {_set_of(group)} -> action in {_set_of(sorted(allowed))})"
        for allowed, group in alike.items()
    ]
    return (
        f"input state : {_type_of(states)}\n"
        f"output action : {_type_of(actions)}\n"
        f"assume safe_state: always state in {_set_of(s for s in states if s not in lost)}\n"
        f"rule {_RULE}: always {_conjunction(cases or ['true'])}\n"
    )


def _conjunction(cases: list[str]) -> str:
    """Balanced, as the nesting of a formula is limited."""
    half = len(cases) // 2
    return f"({_conjunction(cases[:half])} &&\n{_conjunction(cases[half:])})" if half else cases[0]
