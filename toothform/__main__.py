"""`python -m toothform`."""

import sys

from toothform.app.cli import main

if __name__ == "__main__":
    sys.exit(main())
