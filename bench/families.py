"""Specifications that grow with one size, and the same rules in LTL where they are Boolean."""

from collections.abc import Callable


def bridges(count: int) -> str:
    return f"""output h[{count}], l[{count}]
for i in 0..{count - 1} {{
  rule high: always h[i] -> throughout[200] !l[i]
  rule low:  always l[i] -> throughout[200] !h[i]
}}
"""


def inverter(phases: int) -> str:
    """One output, `fault`, ties all phases into one part."""
    return f"""input oc, clear
output fault, h[{phases}], l[{phases}]
rule trip:    always oc -> within[2] fault
rule latched: always fault && !clear -> next fault
def rests(a, b) = always fell(a) -> throughout[199] !b
def lasts(a)    = always rose(a) -> (throughout[499] a) || (a until[499] fault)
for i in 0..{phases - 1} {{
  rule shoot: never h[i] && l[i]
  rule off:   always fault -> !h[i] && !l[i]
  rule dead:  rests(h[i], l[i]) && rests(l[i], h[i])
  rule pulse: lasts(h[i]) && lasts(l[i])
}}
"""


def stable(bits: int) -> str:
    return (f"input ready\noutput valid\noutput data : bits[{bits}]\n"
            "rule hold: always valid && !ready -> next (valid && stable(data))\n")


def slew(bits: int) -> str:
    return f"output x : 0..{2**bits - 1} from 0\nrule slew: always x - prev(x) in -5..5\n"


def delay(steps: int) -> str:
    return f"input a\noutput b\nrule echo: always a -> next[{steps}] b\n"


def budget(bits: int) -> str:
    return f"output x, y : 0..{2**bits - 1}\nrule share: always x + y <= {2**bits * 7 // 10}\n"


def arbiter(clients: int) -> str:
    return f"""input r[{clients}]
output g[{clients}]
rule one: always sum(i in 0..{clients - 1}: g[i]) <= 1
for i in 0..{clients - 1} {{
  rule serve: always r[i] -> within[{clients}] g[i]
}}
"""


def vehicles(count: int) -> str:
    lines = []
    for i in range(count):
        lines += [f"output x{i} : 0..7 from {i}", f"output y{i} : 0..7 from 0"]
        lines += [f"rule {v}{i}_moves: always {v}{i} - prev({v}{i}) in -1..1" for v in "xy"]
        lines += [f"rule apart{j}{i}: never x{i} == x{j} && y{i} == y{j}" for j in range(i)]
    return "\n".join([*lines, ""])


def rules(count: int) -> str:
    return "".join(f"input a{i}\noutput b{i}\nrule r{i}: always a{i} -> within[{1 + i % 9}] b{i}\n"
                   for i in range(count))


def arbiter_in_ltl(clients: int) -> tuple[str, str]:
    parts = [f"G(r{i} -> F[0:{clients}] g{i})" for i in range(clients)]
    parts += [f"G!(g{i} & g{j})" for i in range(clients) for j in range(i)]
    return " & ".join(parts), ",".join(f"g{i}" for i in range(clients))


def stable_in_ltl(bits: int) -> tuple[str, str]:
    kept = " & ".join(f"(d{i} <-> X d{i})" for i in range(bits))
    return f"G((v & !r) -> (X v & {kept}))", ",".join(["v", *(f"d{i}" for i in range(bits))])


FAMILIES: dict[str, tuple[Callable[[int], str], list[int]]] = {
    "half-bridges": (bridges, [1, 1024]),
    "unrelated rules": (rules, [1000, 10000]),
    "inverter phases": (inverter, [6]),
    "stable bits": (stable, [1024, 4096]),
    "bits of a slew limit": (slew, [16, 64]),
    "next[n]": (delay, [1024, 4096]),
    "bits of x + y <= N": (budget, [16, 32]),
    "arbiter clients": (arbiter, [8, 12]),
    "vehicles on 8 by 8": (vehicles, [2, 3, 4]),
}
IN_LTL: dict[str, Callable[[int], tuple[str, str]]] = {
    "stable bits": stable_in_ltl,
    "next[n]": lambda steps: (f"G(a -> X[{steps}] b)", "b"),
    "arbiter clients": arbiter_in_ltl,
}
