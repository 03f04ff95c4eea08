"""``python -m fdc`` is the ``fdc`` command."""

import sys

from fdc.cli import main

if __name__ == "__main__":
    sys.exit(main())
