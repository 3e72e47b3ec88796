"""The Python package, installed from a git URL, after its source is gone."""

import unittest

from driver import SOURCE
from installed import InstalledTest

USE = """
import nasbench, numpy as np
assert "site-packages" in nasbench.__file__
np.savez("column.npz", [2, -1])
print(*nasbench.eigvalsh("file:column.npz"), nasbench.Spectrum("fl:2", 10**12)[-1])
print(nasbench.compare("fl:1", 8, "SL", 1)[0]["status"])
"""


class Pip(InstalledTest):
    @unittest.skipUnless((SOURCE / ".git").exists(), "not a git checkout")
    def test_a_wheel_outlives_its_clone(self):
        folder = self.folder()
        (folder / "use.py").write_text(USE)
        printed = self.shell(f"""unset PYTHONPATH
            git clone -q 'file://{SOURCE}' clone
            /usr/bin/python3 -m venv --system-site-packages venv
            options="-q --no-build-isolation --no-deps --no-index --no-cache-dir"
            venv/bin/pip wheel $options "git+file://$PWD/clone" >&2
            venv/bin/pip install $options nasbench-*-py3-none-linux_x86_64.whl >&2
            rm -rf clone ./*.whl
            venv/bin/python use.py""", folder)
        self.assertEqual(printed.split(), ["1.0", "3.0", "16.0", "ok"])


if __name__ == "__main__":
    unittest.main()
