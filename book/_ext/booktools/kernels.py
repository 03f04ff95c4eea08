"""Starting the chapters' kernels. On Linux they are forked, which spares each its imports."""

import contextlib
import json
import subprocess
import sys
import threading
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.manager import AsyncKernelManager
from jupyter_client.provisioning import LocalProvisioner

SERVER = Path(__file__).with_name("kernel_server.py")


class _Forked(psutil.Process):
    """A child of the server, with the part of `subprocess.Popen` that Jupyter uses."""

    stdin = stdout = stderr = None

    def poll(self) -> int | None:
        with contextlib.suppress(psutil.NoSuchProcess):
            return 0 if self.status() == psutil.STATUS_ZOMBIE else None
        return 0

    def wait(self, timeout: float | None = None) -> int:
        return 0  # Jupyter calls it only after `poll`; the server collects its children


@contextlib.contextmanager
def kernel_managers() -> Iterator[Callable[..., AsyncKernelManager]]:
    """Give a function that makes a manager for a new kernel, from any thread."""
    if sys.platform != "linux":  # elsewhere, forking after such imports is unsafe or absent
        yield AsyncKernelManager
        return
    command, turn = [sys.executable, "-P", str(SERVER)], threading.Lock()
    pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    server: Any = subprocess.Popen(command, **pipes)

    class Provisioner(LocalProvisioner):
        async def launch_kernel(self, cmd: list[str], **settings: Any) -> Any:
            request = str(settings["cwd"]), cmd[cmd.index("-f") :]
            with turn:
                print(json.dumps(request), file=server.stdin, flush=True)
                self.pid = self.pgid = int(server.stdout.readline())
            self.process = _Forked(self.pid)
            return self.connection_info

    def manager(**settings: Any) -> AsyncKernelManager:
        made = AsyncKernelManager(kernel_id=str(uuid.uuid4()), **settings)
        spec = made.kernel_spec
        made.provisioner = Provisioner(kernel_id=made.kernel_id, kernel_spec=spec, parent=made)
        return made

    with server:
        try:
            yield manager
        except BaseException:
            server.kill()
            raise
