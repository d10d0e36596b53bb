"""The packages and `cmake --install`, used from outside the checkout."""

import math
import os
import re
import shutil
from collections import Counter
from pathlib import Path

from harness import BUILD, ROOT, Case, documented, eventually, fetch, remap
from sandbox import cover
from ward import PASSWORD, WardCase

PROGRAMS = {"oxiward", "oxiward-edge", "oxiward-exporter", "oxiward-gateway", "oxiward-processor"}
PACKAGES = {"edge": ["edge"], "server": ["processor", "gateway", "exporter"]}
SITE = "https://ward.example.org:8443"
# There is one user here and no systemd, so these stand in for the commands that need more.
ONE_USER = 'runuser() { shift 3; "$@"; }; chown() { test -d "$3"; }; systemctl() { :; }\n'


def write_recording(path: Path) -> None:
    """A minute of a 72 bpm pulse at 50 Hz."""
    lines = ["time,red,ir"]
    for index in range(3000):
        phase = 2 * math.pi * 1.2 * index / 50
        blood = math.sin(phase) + 0.4 * math.sin(2 * phase) + 0.15 * math.sin(3 * phase)
        lines.append(f"{index / 50},{9e4 * (1 - 0.005 * blood):.0f},{1e5 * (1 - 0.01 * blood):.0f}")
    path.write_text("\n".join(lines) + "\n")


def cached(name: str) -> str:
    found = re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)
    return found[1] if found else ""


class InstallTest(WardCase):
    def test_the_packages_unpack_and_store_a_replay(self) -> None:
        self.output(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "packages",
                     "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=none"])
        root = self.folder / "root"
        files = [self.unpack(package, root) for package in PACKAGES]
        self.assertFalse(files[0] & files[1], "one machine must be able to have both")
        (self.folder / "nothing").mkdir()
        cover(ROOT, self.folder / "nothing")
        self.run_main_job(root / "usr", root / "etc/oxiward")

    def test_a_clone_builds_installs_and_stores_a_replay(self) -> None:
        if not (ROOT / ".git").exists():
            self.skipTest("this is not a git checkout")
        self.output(["git", "clone", "--quiet", ROOT.as_uri(), "clone"])
        # The enclosing build's settings and path make every compilation a ccache hit.
        flags = f"CMAKE_CXX_FLAGS_{cached('CMAKE_BUILD_TYPE').upper()}"
        names = ["CMAKE_BUILD_TYPE", "CMAKE_CXX_COMPILER", "CMAKE_CXX_FLAGS", flags]
        settings = [f"-D{name}={cached(name)}" for name in names]
        cover(ROOT, self.folder / "clone")
        build = ROOT / "build"
        self.output(["cmake", "-S", ROOT, "-B", build, "-G", "Ninja", *settings,
                     "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON",
                     "-DCMAKE_DISABLE_FIND_PACKAGE_benchmark=ON"])
        log = self.folder / "ccache.log"
        log.touch()
        self.output(["cmake", "--build", build, f"-j{os.cpu_count()}"], CCACHE_STATSLOG=str(log))
        print("ccache:", Counter(re.findall(r"^\w*cache_(?:hit|miss)$", log.read_text(), re.M)))
        prefix = self.folder / "prefix"
        self.output(["cmake", "--install", build, "--prefix", prefix])
        manifest = (build / "install_manifest.txt").read_text().split()
        self.assertEqual([path for path in manifest if not path.startswith(str(prefix))], [])
        shutil.rmtree(self.folder / "clone")
        self.run_main_job(prefix, prefix / "share/oxiward/config")

    def unpack(self, package: str, root: Path) -> set[str]:
        """Checks what dpkg would act on, and returns the package's files."""
        [deb] = self.folder.glob(f"packages/oxiward-{package}_*.deb")
        self.output(f"dpkg-deb --extract {deb} {root}; dpkg-deb --control {deb} {package}")
        depends = self.output(f"dpkg-deb --field {deb} Depends")
        self.assertIn("libgrpc++", depends)
        self.assertEqual("libpqxx" in depends, package == "server", depends)
        self.assertEqual((self.folder / package / "conffiles").read_text().split(),
                         [f"/etc/oxiward/{service}.conf" for service in PACKAGES[package]])
        self.output(f"unshare --map-root-user {package}/postinst configure", DPKG_ROOT=str(root))
        for service in PACKAGES[package]:
            self.assertIn(f"oxiward-{service}:", (root / "etc/passwd").read_text())
        entries = [line.split() for line in self.output(f"dpkg-deb -c {deb}").splitlines()]
        self.assertEqual({entry[1] for entry in entries}, {"root/root"})
        return {entry[5] for entry in entries if not entry[0].startswith("d")}

    def run_main_job(self, prefix: Path, config: Path) -> None:
        """Follows the installed page, units and config files. The checkout is out of sight."""
        self.assertEqual({path.name for path in (prefix / "bin").iterdir()}, PROGRAMS)
        for name in ["oxiward/proto/oxiward/v1/station.proto", "oxiward/alerts.yml"]:
            self.assertTrue((prefix / "share" / name).is_file(), name)
        self.use_programs_in(prefix / "bin")
        places = {"/etc/oxiward": config, "/var/lib": self.folder / "var"}
        for path in config.glob("*.conf"):
            path.write_text(remap(path.read_text(), places))

        def command_of(service: str) -> str:
            unit = (prefix / f"lib/systemd/system/oxiward-{service}.service").read_text()
            return remap(re.findall(r"^ExecStart=(.*)", unit, re.MULTILINE)[0], places)

        self.isolate()
        page = prefix / "share/doc/oxiward-server/install.md"
        self.sandbox.add_host("ward.example.org")
        self.init_postgres("db1")
        self.start_postgres("db1")
        self.output(ONE_USER + remap(documented(page, "server"), places))
        self.start(command_of("processor"), PGUSER="oxiward-processor")
        self.start(command_of("gateway"))
        authority = self.folder / "site-ca/ca.pem"
        self.assertIn("app.js", eventually("the page", lambda: fetch(SITE, authority)))
        self.assertIn("/api/v1", fetch(f"{SITE}/app.js", authority))
        self.output(ONE_USER + remap(documented(page, "account"), places), PASSWORD)
        self.assertIn("nurse", eventually("a login", lambda: self.log_in(SITE, authority)))

        eventually("the processor", lambda: fetch("http://localhost:9400/readyz"))
        shutil.move(self.folder / "edge-certs", config)
        write_recording(self.folder / "minute.csv")
        sensor = prefix / "share/oxiward/sensors/example.sensor.json"
        with (config / "edge.conf").open("a") as edge:
            edge.write(f"bed = icu/1\nprocessor = ward.example.org:7400\nsensor = {sensor}\n")
        self.output(f"timeout 120 {command_of('edge')} --replay minute.csv --speed 25")
        expected = self.output(f"oxiward sensor eval {sensor} 0.5")
        good = self.sql(f"""SELECT count(*) FROM trend_seconds WHERE bed = 'icu/1'
                            AND abs(spo2 - {expected}) < 1 AND abs(pulse_rate - 72) < 2""")
        self.assertGreaterEqual(int(good), 45)

        self.output(["oxiward", "certs", "issue", "--ca", "site-ca", "--role", "exporter",
                     "--out", config / "exporter-certs"])
        self.start(command_of("exporter"), OXIWARD_RECEIVER="localhost:2575")
        eventually("the exporter", lambda: fetch("http://localhost:9402/readyz"))


class ServiceFilesTest(Case):
    def test_the_programs_accept_every_option_in_their_config_files(self) -> None:
        for service in PACKAGES["edge"] + PACKAGES["server"]:
            text = (ROOT / f"deploy/config/{service}.conf").read_text()
            text, examples = re.subn(r"^#(?=\S)", "", text, flags=re.MULTILINE)
            self.assertGreater(examples, 0)
            (self.folder / "all.conf").write_text(text)
            # This is refused only after every option has been taken.
            refusal = self.attempt(f"oxiward-{service} --config all.conf --insecure").stderr
            self.assertIn("give --certs or --insecure, not both", refusal)

    def test_the_units_are_valid_and_sandboxed(self) -> None:
        for service in PACKAGES["edge"] + PACKAGES["server"]:
            name = f"oxiward-{service}.service"
            text = (ROOT / "deploy/systemd" / name).read_text()
            (self.folder / name).write_text(text.replace("ExecStart=", f"ExecStart={BUILD}/bin/"))
            # A misspelt setting is only a warning.
            self.assertEqual(self.output(f"systemd-analyze verify ./{name} 2>&1"), "")
            # Exposure is out of 100, and a unit with only a user of its own has about 90.
            most = 25 if service == "edge" else 20
            self.output(f"systemd-analyze security --offline=true --threshold={most} ./{name}")
