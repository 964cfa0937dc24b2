import subprocess
from pathlib import Path

FILES = Path(__file__).resolve().parent / "files"


def hedge(*arguments, status, folder=FILES):
    """The standard output of a run, which must end with `status`."""
    run = subprocess.run(["hedge", *arguments], cwd=folder, capture_output=True, timeout=120)
    assert run.returncode == status, f"status {run.returncode}: {run.stderr.decode(errors='replace')}"
    return run.stdout.decode()
