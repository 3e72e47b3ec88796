"""Builds the wheel and the source archive for pip, as PEP 517 lays down.

It uses only the standard library, so that pip works in any environment, with or without an index.
"""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sysconfig
import tarfile
import zipfile
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build-python"
VERSION = re.findall(r"project\(nasbench VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
NAME = f"nasbench-{VERSION}"
CARRIED = ["bin/nasbench", "lib/libnasbench.so.1", "lib/nasbench", "share/nasbench"]
METADATA = f"""Metadata-Version: 2.2
Name: nasbench
Version: {VERSION}
Summary: Eigenvalues and eigenvectors of huge Hermitian Toeplitz matrices
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
Description-Content-Type: text/markdown

""".encode() + (ROOT / "README.md").read_bytes()


def _files(path: Path) -> Iterator[Path]:
    found = sorted(path.rglob("*")) if path.is_dir() else [path]
    return (file for file in found if file.is_file() and "__pycache__" not in file.parts)


def _build_native() -> Path:
    tree, installed = BUILD / "cmake", BUILD / "installed"
    shutil.rmtree(installed, ignore_errors=True)
    if shutil.which("cmake") is None or subprocess.run(["cmake", "-S", ROOT, "-B", tree]).returncode != 0:
        raise SystemExit("CMake or a library is missing. On Debian, `scripts/install-python` installs them.")
    subprocess.run(["cmake", "--build", tree, "--parallel", str(len(os.sched_getaffinity(0)))], check=True)
    subprocess.run(["cmake", "--install", tree, "--prefix", installed, "--strip"], check=True)
    return installed


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    installed = _build_native()
    tag = "py3-none-" + sysconfig.get_platform().replace("-", "_")
    members = {f"nasbench/{file.name}": file.read_bytes() for file in _files(ROOT / "python/nasbench")}
    members["nasbench/_version.py"] = (BUILD / "cmake/python/nasbench/_version.py").read_bytes()
    for part in CARRIED:
        members |= {f"nasbench/native/{file.relative_to(installed)}": file.read_bytes()
                    for file in _files(installed / part)}
    about = f"{NAME}.dist-info"
    members[f"{about}/METADATA"] = METADATA
    members[f"{about}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: {NAME}\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    members[f"{about}/entry_points.txt"] = b"[console_scripts]\nnasbench = nasbench.__main__:main\n"
    members[f"{about}/RECORD"] = ("".join(map(_record, members, members.values())) + f"{about}/RECORD,,\n").encode()
    with zipfile.ZipFile(Path(wheel_directory, f"{NAME}-{tag}.whl"), "w") as wheel:
        for name, content in members.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if "/bin/" in name else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return f"{NAME}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    folders = ["benchmarks", "common", "docs", "examples", "framework", "methods", "packaging", "plugins", "python",
               "results", "scripts", "symbols", "tests"]
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for part in ["CMakeLists.txt", "README.md", "pyproject.toml", *folders]:
            for file in _files(ROOT / part):
                archive.add(file, f"{NAME}/{file.relative_to(ROOT)}")
        entry = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        entry.size = len(METADATA)
        archive.addfile(entry, io.BytesIO(METADATA))
    return f"{NAME}.tar.gz"
