"""``python -m course TASK``, with the settings of the lecturers' page in the environment."""

import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

from course.folder import ClassFolder, Refused


def homework(folder: ClassFolder) -> None:
    from course.handouts import write_all

    write_all(folder, os.environ.get("COURSE", "").strip())


def marks(folder: ClassFolder) -> None:
    from course.sheet import mark_all

    seconds = os.environ.get("LIMIT") or "60"
    if not seconds.isdecimal() or int(seconds) == 0:
        raise Refused(f"LIMIT must be a whole number of seconds above 0, not {seconds!r}.")
    mark_all(folder, Path(os.environ.get("HANDINS") or folder.root / "handins"), int(seconds))


def formgrader(folder: ClassFolder) -> None:
    if not (folder.root / "nbgrader" / "gradebook.db").exists():
        raise Refused(f"Nothing in {folder.root} is marked yet. Run the task marks first.")
    options = shlex.split(os.environ.get("LAB_OPTIONS", ""), posix=os.name != "nt")
    lab = [sys.executable, "-m", "jupyterlab", "--LabApp.default_url=/formgrader/gradebook"]
    sys.exit(subprocess.call([*lab, *options], cwd=folder.root / "nbgrader"))


def main(name: str) -> None:
    # nbgrader calls the program alembic by name, and this environment may not be activated.
    os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    task = {"homework": homework, "marks": marks, "formgrader": formgrader}[name]
    try:
        task(ClassFolder(Path(os.environ.get("CLASS") or "class")))
    except (Refused, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main(sys.argv[1])
