"""Uses every member of the Python module of valve.txt."""

import copy
import importlib
import pickle

module = importlib.import_module("shield")
for signal in (*module.INPUTS, *module.OUTPUTS):
    print(signal.name, len(signal.values), list(signal.values)[:3])

shield = module.Shield()
start = shield.state
for level, valve, trim, pump in [
    (10, "open", 1, True), (95, "open", 4, False), (95, "closed", 4, True), (50, "half", -4, True),
    (50, "half", -2, False), (20, "closed", 0, False),
]:
    inputs = {"level": level, "class": False}
    print(shield.allows(**inputs, valve=valve, trim=trim, pump=pump))
    print("".join(str(int(allowed)) for allowed in shield.action_mask(**inputs)))
    print(shield.allowed(**inputs)[:2])
    out = shield.step(level=level, class_1=False, valve=valve, trim=trim, pump=pump)
    print(tuple(out), out.valve_safe, out.trim_safe, out.pump_safe)
    print(out.deviating, out.recovering, out.assumption_broken)

for twin in (copy.copy(shield), copy.deepcopy(shield), pickle.loads(pickle.dumps(shield))):
    print(twin.state == shield.state, tuple(twin.step_codes([127, 1, 3, 8, 1])))
try:
    shield.step(level=101, class_1=False, valve="open", trim=0, pump=False)
except ValueError as error:
    print("level" in str(error))
shield.reset()
print(shield.state == start, isinstance(start, tuple))
