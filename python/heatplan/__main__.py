"""The `heatplan` command, for those who installed the wheel."""

import sys

from . import _native


def main() -> int:
    return _native.main(["heatplan", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
