"""Replay a transcript in a copy of a folder. usage: transcript.py TRANSCRIPT FOLDER

    # A comment.
    -- a.xml --
    The lines of a file to write first.
    $ a command for bash
    Its output and errors. Three dots stand for any text in a line, or on their own for any lines.
    [its exit status, unless that is 0]

A Markdown page is a transcript too. Its `shellsession` blocks are replayed, and any other block is
written to a file if the line that introduces it ends in the file's name, as in `a.xml`:
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ENVIRONMENT = {**os.environ, "XML_CATALOG_FILES": "", "LC_ALL": "C.UTF-8"}


def blocks(text):
    """Each file or command, as its line number, its first line and its other lines."""
    found = []
    for number, line in enumerate(text.splitlines(), 1):
        if line.startswith(("$ ", "# ")) or re.fullmatch(r"-- .+ --", line):
            found.append((number, line, []))
        else:
            found[-1][2].append(line)
    return [(number, head, "\n".join(body).rstrip("\n").splitlines()) for number, head, body in found]


def blocks_of_page(text):
    found = []
    for match in re.finditer(r"(?:`([\w./-]+\.\w+)`:\n\n)?^```(\w*)\n(.*?)^```$", text, re.DOTALL | re.MULTILINE):
        name, language, body = match.groups()
        before = text.count("\n", 0, match.start(3))
        if language == "shellsession":
            found += [(before + number, head, lines) for number, head, lines in blocks(body)]
        elif name:
            found.append((before, f"-- {name} --", body.splitlines()))
    return found


def pattern_of(lines):
    return "".join("(?:.*\n)*" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
                   for line in lines)


def outcome(command, folder):
    run = subprocess.run(["bash", "-c", command], cwd=folder, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                         stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120)
    return run.stdout.decode(errors="replace"), run.returncode


def replay(transcript, folder):
    commands = failures = 0
    read = blocks_of_page if transcript.suffix == ".md" else blocks
    for number, head, body in read(transcript.read_text()):
        if head.startswith("-- "):
            path = folder / head[3:-3]
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("".join(line + "\n" for line in body))
        elif head.startswith("$ "):
            commands += 1
            expected = int(body.pop()[1:-1]) if body and re.fullmatch(r"\[\d+]", body[-1]) else 0
            output, status = outcome(head[2:], folder)
            if status != expected or not re.fullmatch(pattern_of(body), output):
                failures += 1
                print(f"{transcript}:{number}: {head}", f"--- expected status {expected} and", *body,
                      f"--- got status {status} and", output, sep="\n")
    print(f"{commands} commands, {failures} failed")
    return commands > 0 and failures == 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(sys.argv[2], scratch, dirs_exist_ok=True)
        sys.exit(0 if replay(Path(sys.argv[1]), Path(scratch)) else 1)
