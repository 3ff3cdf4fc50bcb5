"""`scripts/build` alone makes all that `cmake --install` takes, as docs/install.md has it.

The other tests cannot show that, since everything is built before they run.
"""

import os
import re
import subprocess
import unittest
from pathlib import Path

BUILD = Path(os.environ["CULPRIT"]).resolve().parent


def ninja_tool(*arguments: str) -> list[str]:
    return subprocess.check_output(["ninja", "-t", *arguments], cwd=BUILD, text=True).splitlines()


def named_by_install_rules(script: Path) -> set[Path]:
    """Every path that the script, or one that it includes, installs."""
    text = script.read_text()
    lists = re.findall(r"file\(INSTALL .*? FILES\s(.*?)\)$", text, re.DOTALL | re.MULTILINE)
    paths = {Path(name).resolve() for names in lists for name in re.findall(r'"(.+?)"', names)}
    for included in re.findall(r'include\("(.*/cmake_install.cmake)"\)', text):
        paths |= named_by_install_rules(Path(included))
    return paths


@unittest.skipUnless((BUILD / "build.ninja").exists(), "scripts/build uses Ninja")
class DefaultBuild(unittest.TestCase):
    def test_it_makes_every_file_that_is_installed(self) -> None:
        [default] = re.findall(r'--target "\$\{@:-(.+?)\}"', Path("scripts/build").read_text())
        targets = default.split()
        made = {BUILD / name for name in targets + ninja_tool("inputs", *targets)}
        # What CMake writes while it configures or installs is no output of Ninja's.
        outputs = {
            BUILD / line.rpartition(": ")[0]
            for line in ninja_tool("targets", "all")
            if not line.endswith((": phony", ": RERUN_CMAKE"))
        }
        needed = named_by_install_rules(BUILD / "cmake_install.cmake") & outputs
        self.assertLessEqual({"culprit", "libculprit_prolog.a"}, {path.name for path in needed})
        self.assertEqual(needed - made, set())


if __name__ == "__main__":
    unittest.main()
