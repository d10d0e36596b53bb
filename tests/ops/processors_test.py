"""Several processors: behind HAProxy, and upgraded one at a time."""

import csv
import signal

from harness import ROOT, Process, eventually
from ward import WardCase, live_edges

HOSTS = ["processor-1", "processor-2"]
BOTH = "processor-1:7400,processor-2:7400"


class ProcessorsTest(WardCase):
    def start_servers(self) -> dict[str, Process]:
        self.start_site()
        processors = {host: self.start_processor(host) for host in HOSTS}
        self.start_gateway(BOTH)
        return processors

    def test_beds_spread_behind_haproxy_and_survive_the_loss_of_a_processor(self) -> None:
        processors = self.start_servers()
        shipped = ROOT / "deploy/haproxy.cfg"
        self.output(["haproxy", "-c", "-f", shipped])
        # Here it shares a machine with the processors, and cannot change its user.
        config = shipped.read_text().replace("bind :", f"bind {self.sandbox.add_host('balancer')}:")
        for line, here in [("user haproxy", ""), ("group haproxy", ""), ("/dev/log", "stderr")]:
            config = config.replace(line, here)
        (self.folder / "haproxy.cfg").write_text(config)
        self.start("haproxy -db -f haproxy.cfg")
        for number in range(6):
            self.start_edge(number, "balancer:7400")
        self.wait_for_numbers(6)
        self.assertGreaterEqual(min(live_edges(host) for host in HOSTS), 1)

        processors["processor-1"].end(signal.SIGKILL)
        eventually("the beds to move", lambda: live_edges("processor-2") == 6)
        self.wait_for_numbers(6)
        for number in range(6):
            self.wait_for_whole_trend(f"icu/{number}")

    def test_restarting_each_in_turn_keeps_every_second_and_the_active_alarm(self) -> None:
        processors = self.start_servers()
        # Its pulse is over an adult's limit for as long as it runs.
        self.start_edge(1, BOTH, "neonatal")
        eventually("the bed", lambda: self.oxiward("admit --bed icu/1 --patient-name Kept"))

        def pulse_alarms() -> list[str]:
            rows = csv.DictReader(self.oxiward("alarms --csv").splitlines())
            return [row["id"] for row in rows if row["kind"] == "pulse_high"]

        alarms = eventually("the alarm", pulse_alarms)
        # As a later release's first processor would leave it.
        self.sql("INSERT INTO schema_migrations SELECT max(version) + 1 FROM schema_migrations")
        for host, other in [HOSTS, HOSTS[::-1]]:
            self.assertEqual(processors[host].end(), 0)
            eventually("the bed to move", lambda: live_edges(other) == 1)
            self.start_processor(host)
            self.wait_for_numbers(1)
            self.assertEqual(pulse_alarms(), alarms)
            self.assertEqual(self.beds()["icu/1"]["patient"], "Kept")
        self.wait_for_whole_trend("icu/1")
