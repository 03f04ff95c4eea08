"""The class's folder: its list of students, its identifier, and what is written there."""

import csv
import hashlib
import io
import itertools
import json
import re
import secrets
from pathlib import Path

IDENTIFIER = r"[a-z0-9](?:[a-z0-9._@-]*[a-z0-9])?"  # each becomes the name of a folder

_TRIAL_LIST = "identifier,name\ntest-1,First Test\ntest-2,Second Test\n"


class Refused(Exception):
    """Something that the lecturer must put right. It is shown without a traceback."""


class ClassFolder:
    def __init__(self, root: Path) -> None:
        self.root = root.expanduser().resolve()
        self._ledger = self.root / ".written.json"  # the digest of each file, as we wrote it

    def write(self, name: str, text: str) -> Path:
        """Write a file, under another name if someone else made or changed the one there."""
        written = json.loads(self._ledger.read_bytes()) if self._ledger.exists() else {}
        wanted = path = self.root / name
        for number in itertools.count(2):
            key = path.relative_to(self.root).as_posix()
            if not path.exists() or (path.is_file() and _digest(path) == written.get(key)):
                break
            path = wanted.with_stem(f"{wanted.stem} ({number})")
        if path != wanted:
            print(f"{wanted} has been left as you have it. The new one is {path.name}.")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        self._ledger.write_text(json.dumps(written | {key: _digest(path)}, indent=1))
        return path

    def course(self, wanted: str = "") -> str:
        """Return the course's identifier. The first call sets it, at random by default."""
        file = self.root / "course.txt"
        if not file.exists():
            self.write(file.name, f"{wanted or secrets.token_hex(8)}\n")
        found = _read(file).strip()
        if wanted not in ("", found):
            raise Refused(
                f"{file} has another course's identifier, and a change would change every "
                "student's numbers. Give the new course its own folder, with CLASS=class/NAME."
            )
        return found

    def students(self) -> dict[str, str]:
        """Return each student's name by identifier, in lower case."""
        file = self.root / "students.csv"
        if not file.exists():
            self.write(file.name, _TRIAL_LIST)
            print(f"{file} lists two students to try things with. Put your own class there.")
        text = _read(file)
        separator = max(",;\t", key=text.partition("\n")[0].count)
        rows = csv.DictReader(io.StringIO(text), restval="", delimiter=separator)
        rows.fieldnames = [name.strip().lower() for name in rows.fieldnames or []]
        if not {"identifier", "name"} <= set(rows.fieldnames):
            raise Refused(
                f"The first line of {file} must have the headings identifier and name, "
                f"but it has {rows.fieldnames}."
            )
        students: dict[str, str] = {}
        for row in rows:
            identifier, name = row["identifier"].strip().lower(), row["name"].strip()
            place = f"{file}, line {rows.line_num}"
            if not identifier and not name:
                continue
            if None in row:
                raise Refused(f"{place} has too many columns. Quote a name that has a comma.")
            if not re.fullmatch(IDENTIFIER, identifier):
                raise Refused(
                    f"{place}: {identifier!r} cannot be an identifier. Use the letters a to z "
                    "and digits, with any of . _ @ - between them."
                )
            if identifier in students:
                raise Refused(f"{place}: {identifier} is listed twice.")
            students[identifier] = name
        if not students:
            raise Refused(f"{file} lists no students.")
        return students


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _read(file: Path) -> str:
    try:
        return file.read_text("utf-8-sig")
    except UnicodeDecodeError:
        raise Refused(f"{file} is not in UTF-8. Save it again as CSV UTF-8.") from None
