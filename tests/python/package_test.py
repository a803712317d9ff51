"""The package's commands, held to what the program gives."""

import copy
import html
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path
from typing import Any

import shieldsynth

RULES = "const N = 1\ninput ask\noutput give\nrule soon: always ask -> within[N] give\n"
ENDLESS = 1 << 60


class PackageTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.rules = self.folder / "r\N{LATIN SMALL LETTER E WITH GRAVE}gles.txt"
        self.rules.write_text(RULES)

    def program(self, arguments: str) -> str:
        command = [os.environ["SHIELDSYNTH"], *arguments.split(), str(self.rules)]
        return subprocess.check_output(command, cwd=self.folder, text=True, stderr=subprocess.PIPE)

    def test_it_writes_what_the_program_writes(self) -> None:
        result = shieldsynth.synthesize(
            self.rules, kind="k-stabilizing", define={"N": 3}, module="guard", clock="tick",
            suffix="_ok", reset="async-low", enable=True, status=False, verify=True, jobs=1,
        )
        formats = "v", "h", "py", "aig", "html"
        summary = self.program(
            "--kind k-stabilizing --define N=3 --module guard --clock tick --suffix _ok --verify "
            "--reset async-low --enable --no-status" + "".join(f" -o s.{f}" for f in formats)
        )
        # The first line may count gates or not.
        self.assertEqual(str(result).splitlines()[1:], summary.splitlines()[1:])
        self.assertEqual((result.report["spec"]["states"], result.report["verified"]), (4, True))
        for format in formats:
            result.write(self.folder / f"mine.{format}")
            self.assertEqual(*((self.folder / f"{n}.{format}").read_bytes() for n in ("mine", "s")))
        self.assertIn(html.escape(result.emit("html").decode()), result._repr_html_() or "")
        self.assertEqual(len(list(self.folder.iterdir())), 11)

    def test_the_choices_of_parts_engine_and_ports_are_passed_on(self) -> None:
        more = "kind permissive\noutput idle\nrule rest: never idle\n"
        for split, parts in (True, 2), (False, 1):
            report = shieldsynth.synthesize(self.rules, text=more, split=split).report
            self.assertEqual((report["kind"], len(report["parts"])), ("permissive", parts))
        result = shieldsynth.synthesize(self.rules, text=more, kind="admissible")
        self.assertEqual(result.report["kind"], "admissible")
        result = shieldsynth.synthesize(self.rules, kind="permissive", engine="symbolic",
                                        rule_flags=True, init=False)
        self.program("--kind permissive --engine symbolic --rule-flags --no-init -o s.v")
        self.assertEqual(result.emit("v"), (self.folder / "s.v").read_bytes())

    def test_wide_signals_latches_and_rule_flags(self) -> None:
        text = ("kind permissive\ninput hold\noutput data : bits[100] from 0\nlatch tripped\n"
                "rule still: always hold -> stable(data)\n")
        shield = shieldsynth.synthesize(text=text, rule_flags=True).shield()
        self.assertFalse(shield.step(hold=False, data=2**99 + 1).tripped)
        answer = shield.step(hold=True, data=5)
        self.assertEqual((answer.data_safe, answer.breaks_still), (2**99 + 1, True))
        self.assertTrue(shield.step(hold=False, data=0).tripped)
        self.assertRaisesRegex(ValueError, "data must be", shield.step, hold=False, data=2**100)
        self.assertRaisesRegex(ValueError, "2.100 joint values", shield.action_mask, hold=False)

    def test_no_input_is_replaced(self) -> None:
        link = self.folder / "link.v"
        link.symlink_to(self.rules)
        result = shieldsynth.synthesize(self.rules)
        self.assertRaisesRegex(shieldsynth.SpecError, "is an input", result.write, link)
        self.assertRaisesRegex(shieldsynth.SpecError, "pdf", result.write, self.folder / "s.pdf")
        self.assertRaises(OSError, result.write, self.folder / "nowhere/s.v")
        self.assertEqual(self.rules.read_text(), RULES)

    def test_shields_run_apart_and_can_go_to_another_process(self) -> None:
        result = shieldsynth.synthesize(text=RULES, kind="permissive")
        shield = result.shield()
        answer = shield.step(ask=True, give=False)
        self.assertEqual(result.shield().action_mask(ask=False), [True, True])
        for each in copy.copy(shield), copy.deepcopy(shield), shield:
            self.assertEqual(each.action_mask(ask=False), [False, True])
        script = ("import pickle, sys; shield, answer = pickle.load(sys.stdin.buffer); "
                  "print(answer.give_safe, shield.step(ask=False, give=False).give_safe)")
        printed = subprocess.check_output([sys.executable, "-c", script],
                                          input=pickle.dumps((shield, answer)))
        self.assertEqual(printed, b"False True\n")

    def test_old_modules_are_let_go(self) -> None:
        first = shieldsynth.synthesize(text=RULES).shield()
        for n in range(2, 42):
            shieldsynth.synthesize(text=RULES, define={"N": n}, kind="permissive").shield()
        self.assertLessEqual(sum(name.startswith("_shield_") for name in sys.modules), 32)
        self.assertIs(type(pickle.loads(pickle.dumps(first))), type(first))

    def test_each_failure_has_its_exception(self) -> None:
        with self.assertRaisesRegex(shieldsynth.Unrealizable, "hope") as caught:
            shieldsynth.synthesize(self.rules, text="rule hope: never ask")
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).conflict, ["hope"])
        with self.assertRaisesRegex(shieldsynth.SpecError, "<text>:1:18: error: unknown name"):
            shieldsynth.check(self.rules, text="rule typo: never p")
        with self.assertRaisesRegex(shieldsynth.LimitError, "time limit"):
            shieldsynth.simulate(self.rules, random=ENDLESS, formats=(), timeout=0.05)
        with self.assertRaises(shieldsynth.NoBound):
            shieldsynth.synthesize(text="output x : 0..7\nrule r: always x - prev(x) in -1..1",
                                   max_k=1)

    def test_misuse_is_explained(self) -> None:
        misuses: list[tuple[dict[str, Any], type[Exception], str]] = [
            ({"knid": "permissive"}, TypeError, "knid"),
            ({"kind": "strict"}, shieldsynth.SpecError, "kind must be one of"),
            ({"timeout": float("nan")}, shieldsynth.SpecError, "timeout must be a positive"),
            ({"jobs": 1.5}, TypeError, "jobs cannot be 1.5"),
            ({"outputs": "give"}, TypeError, "outputs cannot be"),
            ({"define": {"M": 1}}, shieldsynth.SpecError, "'M'"),
        ]
        for options, error, words in misuses:
            self.assertRaisesRegex(error, words, shieldsynth.synthesize, self.rules, **options)
        self.assertRaisesRegex(shieldsynth.SpecError, "text=", shieldsynth.synthesize, RULES)
        self.assertRaisesRegex(shieldsynth.SpecError, "gone", shieldsynth.synthesize, "gone.txt")

    def test_check_gives_its_warnings(self) -> None:
        self.assertEqual(shieldsynth.check(self.rules).summary, self.program("check"))
        self.assertIn("idle", shieldsynth.check(self.rules, text="input idle").warnings)

    def test_simulate(self) -> None:
        run = shieldsynth.simulate(self.rules, random=100, error_rate=0.3, seed=5)
        expected = self.program("simulate --random 100 --error-rate 0.3 --seed 5")
        self.assertEqual(run.emit("csv").decode(), expected)
        run.write(self.folder / "run.csv")
        self.assertEqual(shieldsynth.simulate(self.rules, trace=self.folder / "run.csv").rows,
                         run.rows)
        self.assertRaisesRegex(shieldsynth.SpecError, "formats=", run.emit, "vcd")

        run = shieldsynth.simulate(text=RULES, trace=[{"ask": True, "give": 0, "note": "a,b"}] * 2)
        self.assertEqual([(row["give_safe"], row["reason"], row["note"]) for row in run.rows],
                         [("0", "", "a,b"), ("1", "would break soon", "a,b")])
        self.assertEqual(run.report["simulation"]["deviations"], 1)
        with self.assertRaisesRegex(shieldsynth.SpecError, "step 2"):
            shieldsynth.simulate(text=RULES, trace=[{"ask": 1, "give": 1}, {"ask": 1}])

    def test_progress_can_cancel(self) -> None:
        with self.assertRaisesRegex(shieldsynth.LimitError, "cancelled"):
            shieldsynth.simulate(self.rules, random=ENDLESS, formats=(),
                                 progress=lambda now: now.stage != "simulation" or now.done == 0)

    def test_ctrl_c_stops_it_and_other_threads_run(self) -> None:
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        ctrl_c = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
        with self.assertRaises(KeyboardInterrupt):
            ctrl_c.start()
            shieldsynth.simulate(self.rules, random=ENDLESS, formats=())

    def test_the_lock_is_released(self) -> None:
        # Reading a pipe makes no call back, so only a released lock lets its writer run.
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        script = ("import shieldsynth, sys, threading, time\n"
                  "def write(): time.sleep(0.1); open(sys.argv[1], 'w').write(sys.argv[2])\n"
                  "threading.Thread(target=write).start(); shieldsynth.synthesize(sys.argv[1])")
        subprocess.check_call([sys.executable, "-c", script, pipe, RULES], timeout=60)
