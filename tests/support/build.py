"""Runs make, as a user would, in a copy of the project."""
import os
import re
import shutil
import subprocess

from batch import ROOT

# Nothing of the make that runs these tests may reach the ones that they run.
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if not re.match("MAKE|MFLAGS|DISPLAY|WAYLAND|PDLIB", name)}
BUILT = shutil.ignore_patterns(".git", "build", "__pycache__", "*.o",
                               "shepard~.[pl]*", "shepard_tone*", "*-meta.pd")


def copy_of_project(folder):
    shutil.copytree(ROOT, folder, ignore=BUILT)
    shutil.rmtree(folder / "help/examples/shepard~")
    return folder


def lend_objects(tree):
    """Spares the copy from compiling again what has been compiled here."""
    for path in [*ROOT.glob("shepard~/**/*.o"), *ROOT.glob("src/**/*.o"),
                 *ROOT.glob("build/lib/**/*.o"), ROOT / "build/flags",
                 *ROOT.glob("build/command/**/*.o")]:
        (tree / path.relative_to(ROOT)).parent.mkdir(parents=True,
                                                     exist_ok=True)
        shutil.copy2(path, tree / path.relative_to(ROOT))


def make(tree, *arguments, check=True, **variables):
    done = subprocess.run(["make", "-j2", *arguments], cwd=tree, text=True,
                          capture_output=True, env=ENVIRONMENT | variables)
    assert (done.returncode == 0) == check, done.stdout + done.stderr
    return done.stdout + done.stderr
