"""A folder of results, in which a command replaces what it wrote before and nothing else.

The command leaves a list of its files there, with their checksums. A file that is not listed,
or that has been edited since, is the user's.
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

_FORMAT = "fdc-files 1"


class OwnFiles:
    """The files of one command in one folder, by their paths from it.

    ``unlisted`` names the files of a release that kept no list, should there be none.
    """

    def __init__(self, folder: Path, command: str, unlisted: Iterable[str] = ()) -> None:
        self._folder, self._list = folder, folder / f"fdc-{command}.json"
        if os.path.lexists(self._list):
            try:
                listed = dict(json.loads(self._list.read_bytes())[_FORMAT])
            except (ValueError, KeyError, TypeError):
                raise refusal(self._list) from None
            self._own = {n for n, was in listed.items() if was and _checksum(folder / n) == was}
        else:
            self._own = {name for name in unlisted if (folder / name).is_file()}
        self._own = {n for n in self._own if not Path(n).anchor and ".." not in Path(n).parts}

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse if one of these names is taken by something of the user's."""
        for name in names:
            if name not in self._own and os.path.lexists(self._folder / name):
                raise refusal(self._folder / name)

    @contextmanager
    def replaced(self) -> Iterator[Path]:
        """Give an empty folder to write in. Unless that fails, its files replace the old."""
        self._folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self._folder, prefix=".") as place:
            yield (draft := Path(place))
            files = (file for file in sorted(draft.rglob("*")) if file.is_file())
            new = {file.relative_to(draft).as_posix(): _checksum(file) for file in files}
            self.require_free(n for n in new if _checksum(self._folder / n) != new[n])
            for name in new:
                (self._folder / name).parent.mkdir(exist_ok=True)
                (draft / name).replace(self._folder / name)
        for name in self._own - new.keys():
            (self._folder / name).unlink(missing_ok=True)
        self._list.write_text(json.dumps({_FORMAT: new}, indent=1), encoding="utf-8")


def refusal(file: Path) -> FileExistsError:
    """Return the error for a file of the user's that is in the way."""
    return FileExistsError(
        f"{file} would be overwritten, but it is not as fdc left it here. Nothing has been "
        "replaced: move or delete that file, or write somewhere else"
    )


def _checksum(file: Path) -> str:
    """Return a digest that outlasts a change of line ends, or "" if there is no such file."""
    if file.is_symlink() or not file.is_file():
        return ""
    return hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
