"""Put random formulas to MONA and to hedge-automata. usage: mona_test.py HEDGE_AUTOMATA [FIRST LAST]

They use every kind of term and restriction. A model that hedge-automata prints is put back into the
formula, and MONA must find that it holds.
"""
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77
BOOLEAN, POSITION, SET = 0, 1, 2


class Generator:
    """A scope is a tuple of the variables in force, each as its order and its name."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.header = self.pick(["ws1s", "ws1s", "m2l-str", "ws2s", "m2l-tree"])
        self.is_tree = self.header in ("ws2s", "m2l-tree")
        self.names = 0
        # Each is called once: MONA reuses the first call's restrictions in later ones.
        self.predicates = []

    def chance(self, probability):
        return self.random.random() < probability

    def name(self):
        self.names += 1
        return f"v{self.names}"

    def variable(self, scope, order, probability):
        names = [name for own, name in scope if own == order]
        return self.pick(names) if names and self.chance(probability) else None

    def position(self, scope, depth=1):
        if name := self.variable(scope, POSITION, 0.6 if depth else 1):
            return name
        if depth == 0 or self.chance(0.2):
            return "root" if self.is_tree else self.pick("23")
        inner = self.position(scope, 0)
        if self.is_tree:
            return inner + self.pick([".0", ".1", "^", ".01"])
        step = inner + self.pick(["+1", "+2", "-1", "-2"])
        extreme = self.pick(["min ", "max "]) + self.set(scope, 0)
        return f"({self.pick([step, step, extreme, step + '%' + self.position(scope, 0)])})"

    def set(self, scope, depth=1):
        if name := self.variable(scope, SET, 0.6 if depth else 1):
            return name
        if depth == 0 or self.chance(0.2):
            return "{" + self.position(scope, 0) + self.pick([",", ",...,"]) + self.position(scope, 0) + "}"
        steps = [".0", ".1", "^"] if self.is_tree else ["+1", "-1", "-2"]
        others = [mark + self.set(scope, 0) for mark in (" union ", " inter ", " \\ ")]
        return f"({self.set(scope, 0)}{self.pick(steps + others)})"

    def argument(self, scope, order):
        return [lambda scope: self.formula(scope, 0), self.position, self.set][order](scope)

    def atom(self, scope):
        if name := self.variable(scope, BOOLEAN, 0.3):
            return name
        left, marks, right = self.pick([(POSITION, "in notin", SET), (SET, "sub = ~=", SET),
                                        (POSITION, "< <= = ~= > >=", POSITION)])
        return f"({self.argument(scope, left)} {self.pick(marks.split())} {self.argument(scope, right)})"

    def declare(self, scope, order, restricted=0.3):
        name = self.name()
        scope += ((order, name),)
        if order != BOOLEAN and self.chance(restricted):
            name += " where " + self.formula(scope, self.pick([0, 1]))
        return scope, name

    def formula(self, scope, depth):
        form = self.random.randrange(14) if depth else 0
        if form == 0:
            return self.atom(scope)
        if form == 1:
            return f"({self.pick(['~', '~', 'restrict'])}({self.formula(scope, depth - 1)}))"
        if form <= 6:
            order = self.pick([BOOLEAN, POSITION, POSITION, POSITION, SET, SET])
            declared = []
            for _ in range(self.pick([1, 1, 2])):
                scope, text = self.declare(scope, order)
                declared.append(text)
            return f"({self.pick(['ex', 'all'])}{order} {', '.join(declared)}: {self.formula(scope, depth - 1)})"
        if form == 7:
            order = self.pick([POSITION, SET])
            inner, name = self.declare(scope, order, 0)
            return f"(let{order} {name} = {self.argument(scope, order)} in {self.formula(inner, depth - 1)})"
        if form <= 9 and self.predicates:
            name, orders = self.predicates.pop()
            return f"{name}({', '.join(self.argument(scope, order) for order in orders)})"
        mark = self.pick(["&", "&", "|", "=>", "<=>"])
        return f"({self.formula(scope, depth - 1)} {mark} {self.formula(scope, depth - 1)})"

    def predicate(self):
        keyword, name = self.pick(["pred", "pred", "macro"]), self.name()
        orders = [self.random.randrange(3) for _ in range(self.pick([1, 2]))]
        scope, parameters = (), []
        for order in orders:
            scope, text = self.declare(scope, order, 0.2 if keyword == "pred" else 0)
            parameters.append(f"var{order} {text}")
        text = f"{keyword} {name}({', '.join(parameters)}) = {self.formula(scope, 2)}"
        self.predicates.append((name, orders))
        return text

    def program(self):
        lines, scope = [self.header], ()
        for _ in range(self.random.randrange(3)):
            order = self.random.randrange(3)
            scope, text = self.declare(scope, order)
            lines.append(f"var{order} {text}")
        if self.header.startswith("ws") and self.chance(0.2):
            lines.append(f"defaultwhere1(p) = {self.atom(scope + ((POSITION, 'p'),))}")
        lines += [self.predicate() for _ in range(self.random.randrange(3))]
        if self.chance(0.1):
            lines.append("assert " + self.formula(scope, 1))
        lines.append(self.formula(scope, self.random.randint(1, 3)))
        return ";\n".join(lines) + ";\n"


def ask_mona(path, text):
    """The exit statuses that `sat` and `valid` should have."""
    path.write_text(text)
    # Its optimiser is left off, since that takes `ex2 X: X = X.0` to be false.
    answer = subprocess.run(["mona", "-q", "-o0", path], capture_output=True, text=True, check=True).stdout
    return int("is unsatisfiable" in answer), int("is valid" not in answer)


def as_formula(line):
    name, value = line.split(" = ")
    if value in ("true", "false"):
        return f"{name} <=> {value};\n"
    return f"empty({name});\n" if value == "{}" else line + ";\n"


def agrees(program, path, text):
    expected = ask_mona(path, text)
    sat, valid = (subprocess.run([program, command, path], capture_output=True, text=True)
                  for command in ("sat", "valid"))
    if (sat.returncode, valid.returncode) != expected:
        return False
    model = "".join(map(as_formula, sat.stdout.splitlines()[1:]))
    return not model or ask_mona(path, text + model)[0] == 0


def main(program, first="0", last="150"):
    if not shutil.which("mona"):
        return SKIPPED
    with tempfile.TemporaryDirectory() as folder:
        texts = (Generator(seed).program() for seed in range(int(first), int(last)))
        failures = [text for text in texts if not agrees(program, Path(folder, "formula.mona"), text)]
    print(*failures, sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
