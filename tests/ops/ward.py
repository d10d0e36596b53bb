"""A site on made-up hosts: PostgreSQL, certificates and the programs, on their usual ports."""

import csv
import re
from pathlib import Path

from harness import Case, Process, eventually, fetch
from sandbox import Sandbox

DATABASE_URL = "postgresql://oxiward-processor@db1/oxiward"
PASSWORD = "only for this test"


def metric(host: str, series: str) -> float:
    text = fetch(f"http://{host}:9400/metrics")
    found = re.search(rf"^oxiward_{re.escape(series)} (\S+)$", text, re.MULTILINE)
    assert found, f"{host} has no {series}"
    return float(found[1])


def live_edges(host: str) -> int:
    return int(metric(host, 'ingest_calls{purpose="live"}'))


class WardCase(Case):
    """Call isolate first."""

    def isolate(self) -> None:
        self.sandbox = Sandbox(self.folder)

    def init_postgres(self, host: str, options: str = "--auth trust") -> None:
        self.output(f"initdb --pgdata {host} --encoding UTF8 --no-locale --no-sync {options}")

    def start_postgres(self, host: str) -> Process:
        """Starts it from the folder of its name. From now on, commands run as if on this host."""
        sockets = self.folder / f"{host}-sockets"
        sockets.mkdir()
        server = self.start(f"postgres -D {host} -k {sockets} -h {self.sandbox.add_host(host)} -F "
                            "--shared_buffers=16MB --dynamic_shared_memory_type=mmap")
        self.environment["PGHOST"] = str(sockets)
        eventually(host, lambda: self.output("pg_isready"))
        return server

    def start_site(self) -> Process:
        """Makes the authority, and starts and returns db1 with an empty database."""
        self.isolate()
        self.output("oxiward certs init --ca site-ca")
        self.issue("nurse", "--role nurse --name kim")
        self.init_postgres("db1")
        server = self.start_postgres("db1")
        self.output("createuser oxiward-processor; createdb --owner oxiward-processor oxiward")
        return server

    def issue(self, holder: str, options: str) -> str:
        """Returns the flags that give the holder its certificate and a state folder."""
        self.output(f"oxiward certs issue --ca site-ca --out {holder}-certs {options}")
        return f"--certs {holder}-certs --state-dir {holder}-state"

    def start_processor(self, host: str, url: str = DATABASE_URL) -> Process:
        address = self.sandbox.add_host(host)
        processor = self.start(
            f"oxiward-processor --name {host} --listen {address}:7400 --metrics {address}:9400 "
            f"--database {url} {self.issue(host, '--role processor')}")
        eventually(host, lambda: fetch(f"http://{host}:9400/readyz") and
                   metric(host, "database_up"))
        return processor

    def start_gateway(self, processors: str) -> Process:
        address = self.sandbox.add_host("gateway")
        gateway = self.start(
            f"oxiward-gateway --listen {address}:8443 --grpc-listen {address}:7443 "
            f"--metrics {address}:9400 --processor {processors} "
            + self.issue("gateway", "--role gateway --hosts gateway"))
        eventually("the gateway", lambda: fetch("http://gateway:9400/readyz"))
        return gateway

    def start_edge(self, number: int, processors: str, patient: str = "steady") -> Process:
        """Starts the bed icu/NUMBER on the host bed-NUMBER."""
        host, bed = f"bed-{number}", f"icu/{number}"
        return self.start(
            f"oxiward-edge --bed {bed} --processor {processors} --simulate {patient} "
            f"--metrics {self.sandbox.add_host(host)}:9400 "
            + self.issue(host, f"--role edge --bed {bed}"))

    def oxiward(self, command: str, server: str = "gateway:7443") -> str:
        return self.output(f"oxiward {command} --server {server} --certs nurse-certs")

    def beds(self) -> dict[str, dict[str, str]]:
        """What the gateway shows."""
        return {row["bed"]: row for row in csv.DictReader(self.oxiward("beds --csv").splitlines())}

    def wait_for_numbers(self, count: int) -> None:
        eventually(f"{count} beds with a reading",
                   lambda: sum(bool(bed["spo2"]) for bed in self.beds().values()) == count)

    def log_in(self, site: str, authority: Path) -> str:
        body = f'{{"name": "kim", "password": "{PASSWORD}"}}'
        return fetch(f"{site}/api/v1/session", authority, body)

    def sql(self, query: str) -> str:
        return self.output(["psql", "-XAt", "--dbname", "oxiward", "--command", query])

    def wait_until_stored(self, bed: str) -> None:
        """Waits until the bed's trend has reached the present."""
        now = self.sql("SELECT now()")
        query = f"SELECT 1 FROM trend_seconds WHERE bed = '{bed}' AND time >= '{now}' LIMIT 1"
        eventually(f"the trend of {bed}", lambda: self.sql(query))

    def wait_for_whole_trend(self, bed: str, since: str = "-infinity") -> None:
        """Waits until no second is missing, from `since` or the bed's first until now."""
        self.wait_until_stored(bed)
        query = f"""
            SELECT count(*) = 1 + extract(epoch FROM max(time) - min(time))
                   AND (NOT isfinite('{since}'::timestamptz)
                        OR min(time) <= '{since}'::timestamptz + interval '1 s')
            FROM trend_seconds WHERE bed = '{bed}' AND time >= '{since}' AND status <> 'no_data'"""
        eventually(f"a whole trend for {bed}", lambda: self.sql(query) == "t")
