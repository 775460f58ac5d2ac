import re
import subprocess
import sys

import pytest
from designs import EXAMPLES


@pytest.fixture(scope="session")
def address(served_from):
    """Where a real `toothform serve` listens."""
    words = [
        sys.executable,
        "-m",
        "toothform",
        "serve",
        EXAMPLES["cycloid-29"],
        "--port",
        "0",
        "--no-browser",
    ]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, cwd=served_from) as server:
        yield re.search(r"http://\S+", server.stdout.readline())[0]
        server.terminate()


@pytest.fixture(scope="session")
def served_from(tmp_path_factory):
    return tmp_path_factory.mktemp("server")
