"""Builds the library, its plugins and the command with CMake, and puts them inside the Python package."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
BUILD = ROOT / "build-python"
CARRIED = ["bin/nasbench", "lib/libnasbench.so.1", "lib/nasbench", "share/nasbench/examples"]


class BuildWithNative(build_py):
    def run(self) -> None:
        super().run()
        tree, installed, native = BUILD / "cmake", BUILD / "installed", Path(self.build_lib, "nasbench/native")
        for folder in [installed, native]:
            shutil.rmtree(folder, ignore_errors=True)
        if shutil.which("cmake") is None or subprocess.run(["cmake", "-S", ROOT, "-B", tree]).returncode != 0:
            raise SystemExit("CMake or a library is missing. On Debian, `scripts/nasbench --version` installs them.")
        subprocess.run(["cmake", "--build", tree, "--parallel", str(len(os.sched_getaffinity(0)))], check=True)
        subprocess.run(["cmake", "--install", tree, "--prefix", installed, "--strip"], check=True)
        for part in CARRIED:
            (native / part).parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if (installed / part).is_dir() else shutil.copy)(installed / part, native / part)


class ForOnePlatform(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class ForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(version=re.findall(r"project\(nasbench VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      distclass=ForOnePlatform, cmdclass={"build_py": BuildWithNative, "bdist_wheel": ForAnyPython},
      options={"build": {"build_base": str(BUILD)}})
