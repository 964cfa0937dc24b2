"""A compiler launcher that takes Hedge's objects from an existing build instead of compiling.

usage: reuse_objects.py BUILD COMPILER ARGUMENT...

One file, which sees the include paths and definitions of a whole stack of modules, is compiled all
the same.
"""
import os
import shutil
import sys
from pathlib import Path

build, command = Path(sys.argv[1]), sys.argv[2:]
output = command[command.index("-o") + 1]
existing = build / output.removeprefix("_deps/hedge-build/")
if existing.is_file() and existing.name != "bridge.cc.o":
    shutil.copyfile(existing, output)
else:
    os.execvp(command[0], command)
