"""An installation outside the checkout."""

import os
import subprocess

from driver import BUILD, DriverTest


class InstalledTest(DriverTest):
    def shell(self, script, cwd, prefix=None):
        env = dict(os.environ)
        if prefix is not None:
            env.update(PATH=f"{prefix}/bin:/usr/bin:{env['PATH']}", PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig")
        done = subprocess.run(["bash", "-euo", "pipefail", "-c", script], cwd=cwd, env=env,
                              capture_output=True, text=True, stdin=subprocess.DEVNULL)
        self.assertEqual(done.returncode, 0, f"{script}\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}")
        return done.stdout

    def install(self):
        """Moved after installing, to show that nothing holds on to the prefix."""
        folder = self.folder()
        self.shell(f"cmake --install '{BUILD}' --prefix first && mv first moved", folder)
        return folder / "moved"
