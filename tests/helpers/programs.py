"""Real programs that open what the product writes. `.ci/run` installs them."""

import os
import shutil
import subprocess

import pytest


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None and os.environ.get("CI") != "true":
        pytest.skip(f"{names[0]} is not installed")
    assert found, f"{names[0]} is not installed"
    return found


def saved_by_libreoffice(*paths):
    """Gives copies in the folder `saved`. The paths are in a test's `tmp_path`."""
    folder = paths[0].parent
    profile = folder.parent / "libreoffice"  # shared by the tests, as it is slow to make
    command = [program("soffice", "libreoffice"), f"-env:UserInstallation={profile.as_uri()}"]
    command += ["--headless", "--convert-to", "xlsx", "--outdir", folder / "saved", *paths]
    subprocess.run(command, check=True, capture_output=True)
    return [folder / "saved" / path.name for path in paths]
