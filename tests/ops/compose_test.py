"""docker-compose.yml, with each service's command run natively."""

import json
import os
import shlex
from pathlib import Path
from typing import Any

import yaml

from harness import ROOT, eventually, fetch, remap
from ward import WardCase, live_edges, metric


class ComposeTest(WardCase):
    def test_its_services_make_a_ward_that_prometheus_watches(self) -> None:
        self.isolate()
        config = self.output(["docker-compose", "--file", ROOT / "docker-compose.yml", "config"])
        self.services: dict[str, Any] = yaml.safe_load(config)["services"]
        for name in self.services:
            self.sandbox.add_host(name)
            self.check_sources(name)

        self.run_setup()
        password = self.folder / "volumes/postgres-password/password"
        first_password = password.read_text()
        self.assertGreaterEqual(len(first_password), 32)
        self.run_setup()
        self.assertEqual(password.read_text(), first_password)

        self.run_postgres_image()
        programs = [name for name in self.services if "healthcheck" in self.services[name]]
        for name in programs:
            self.start(self.words(name, self.services[name]["command"]), **self.variables(name))
        flags = self.words("prometheus", self.services["prometheus"]["command"])
        self.start(["prometheus", *flags])
        for name in programs:
            check = self.words(name, self.services[name]["healthcheck"]["test"][1:])
            eventually(f"{name} to be healthy", lambda: self.output(check))

        token = self.output("oxiward-gateway token issue test --role viewer --all-units",
                            **self.variables("gateway"))
        authority = self.places("gateway")["/data"] / "certs/ca.pem"

        read: set[str] = set()  # Some of the scenarios withhold the number at times.

        def beds_with_numbers() -> int:
            ward = json.loads(fetch("https://gateway:8443/api/v1/beds", authority, token=token))
            read.update(bed["id"] for bed in ward["beds"] if bed.get("spo2"))
            return len(read)

        eventually("four beds with a reading", lambda: beds_with_numbers() == 4)
        for processor in ["processor-1", "processor-2"]:
            eventually("the database", lambda: metric(processor, "database_up"))
        self.assertEqual(live_edges("processor-1") + live_edges("processor-2"), 4)

        grafana = yaml.safe_load((ROOT / "deploy/grafana/datasource.yml").read_text())
        [source] = grafana["datasources"]

        def scraped() -> set[str]:
            answer = json.loads(fetch(f"{source['url']}/api/v1/query?query=up==1"))
            return {each["metric"]["instance"].split(":")[0] for each in answer["data"]["result"]}

        eventually("every program to be scraped", lambda: scraped() == set(programs))
        self.assertIn("OxiwardNoProcessor", fetch(f"{source['url']}/api/v1/rules"))

    def check_sources(self, name: str) -> None:
        """What the service builds from or mounts must exist."""
        if build := self.services[name].get("build"):
            dockerfile = Path(build["context"], build["dockerfile"]).read_text()
            self.assertIn(f" AS {build['target']}\n", dockerfile)
        for source in self.places(name).values():
            self.assertTrue(source.exists(), source)

    def places(self, name: str) -> dict[str, Path]:
        """Where each path that the service mounts is here."""
        places = {}
        for volume in self.services[name]["volumes"]:
            source, target = volume.split(":")[:2]
            places[target] = self.folder / "volumes" / source
            if not source.startswith("/"):
                places[target].mkdir(parents=True, exist_ok=True)
        return places

    def translate(self, name: str, text: str) -> str:
        address = self.sandbox.add_host(name)
        return remap(text, {**self.places(name), "0.0.0.0": address, "localhost": address})

    def words(self, name: str, command: str | list[str]) -> list[str]:
        words = shlex.split(command) if isinstance(command, str) else command
        return [self.translate(name, word) for word in words]

    def variables(self, name: str) -> dict[str, str]:
        given = self.services[name]["environment"]
        return {key: self.translate(name, value) for key, value in given.items()}

    def run_setup(self) -> None:
        site = self.folder / "site"
        site.mkdir(exist_ok=True)
        for target, source in self.places("setup").items():
            link = site / Path(target).name
            if target.startswith("/site/") and not link.exists():
                link.symlink_to(source)
        places = {"/setup": self.places("setup")["/setup"], "/site": site}
        command = remap(shlex.join(self.services["setup"]["command"]), places)
        self.output(command.replace("10001:10001", f"{os.getuid()}:{os.getgid()}"))

    def run_postgres_image(self) -> None:
        """Does what the image does with its variables."""
        given = self.variables("postgres")
        user = given["POSTGRES_USER"]
        self.init_postgres("postgres", f"--username {user} --auth-local trust --auth-host "
                           f"scram-sha-256 --pwfile {given['POSTGRES_PASSWORD_FILE']}")
        self.start_postgres("postgres")
        self.output(["createdb", "--username", user, given["POSTGRES_DB"]])
