"""The alert rules and the dashboard, against Prometheus and the real programs."""

import json
import re
from typing import Any
from urllib.parse import urlencode

import yaml

from harness import ROOT, eventually, fetch
from ward import WardCase

RULES = ROOT / "deploy/prometheus/alerts.yml"
RULE_TESTS = ROOT / "deploy/prometheus/alerts_test.yml"
HOSTS = {"processor": "processor-1", "gateway": "gateway", "exporter": "exporter", "edge": "bed-1"}


def rules() -> list[Any]:
    groups = yaml.safe_load(RULES.read_text())["groups"]
    return [rule for group in groups for rule in group["rules"]]


def numbers(query: str) -> list[str]:
    """A quantile of nothing is NaN, which Grafana draws as no data."""
    answer = json.loads(fetch("http://localhost:9090/api/v1/query?" + urlencode({"query": query})))
    return [each["value"][1] for each in answer["data"]["result"] if each["value"][1] != "NaN"]


class MonitoringTest(WardCase):
    def test_every_alert_fires_in_a_unit_test_and_is_documented(self) -> None:
        self.output(["promtool", "check", "rules", "--lint-fatal", RULES])
        self.output(["promtool", "test", "rules", RULE_TESTS])
        page = (ROOT / "docs/monitoring.md").read_text()
        for rule in rules():
            self.assertIn(f'alertname="{rule["alert"]}"', RULE_TESTS.read_text())
            self.assertIn(f"`{rule['alert'].removeprefix('Oxiward')}`", page)

    def test_every_dashboard_query_and_every_series_in_a_rule_has_data(self) -> None:
        self.start_site()
        self.start_processor("processor-1")
        self.start_gateway("processor-1:7400")
        self.start(f"oxiward-exporter --server gateway:7443 --receiver localhost:2575 "
                   f"--metrics {self.sandbox.add_host('exporter')}:9400 "
                   + self.issue("exporter", "--role exporter"))
        self.sandbox.add_host("bed-1")
        self.start_prometheus()
        # An increase is seen only in a series that was scraped before it.
        eventually("a first scrape", lambda: numbers("oxiward_alarm_latency_seconds_count"))
        self.start_edge(1, "processor-1:7400", "desaturation --speed 5")
        fetch("https://gateway:8443/", self.folder / "site-ca/ca.pem")
        eventually("an alarm", lambda: "desaturation" in self.oxiward("beds"))
        self.oxiward("ack --bed icu/1")

        panels = json.loads((ROOT / "deploy/grafana/dashboard.json").read_text())["panels"]
        queries = [target["expr"] for panel in panels for target in panel.get("targets", [])]
        series = [found for rule in rules()
                  for found in re.findall(r"\b(?:oxiward_\w+|up)(?:\{.*?\})?", rule["expr"])]
        self.assertGreater(min(len(queries), len(series)), 20)
        for query in queries + series:
            eventually(query, lambda: numbers(query))
        for host in HOSTS.values():
            self.output("promtool check metrics", fetch(f"http://{host}:9400/metrics"))

    def start_prometheus(self) -> None:
        jobs = [{"job_name": f"oxiward-{job}", "static_configs": [{"targets": [f"{host}:9400"]}]}
                for job, host in HOSTS.items()]
        config = {"global": {"scrape_interval": "1s"}, "scrape_configs": jobs}
        (self.folder / "prometheus.yml").write_text(yaml.safe_dump(config))
        self.start("prometheus --config.file=prometheus.yml --storage.tsdb.path=prometheus "
                   "--web.listen-address=127.0.0.1:9090")
