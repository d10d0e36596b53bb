"""deploy/kubernetes, against the API's models and with its containers' commands run natively."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

import yaml
from kubernetes.client import models

from harness import ROOT, documented, eventually, fetch, remap
from ward import DATABASE_URL, WardCase, metric

SCALARS: dict[str, type | tuple[type, ...]] = {
    "str": str, "int": int, "bool": bool, "object": (int, str)
}
# Keeps each secret as a folder, as a pod would see it.
KUBECTL = """kubectl() {
  [[ $1 == create ]] || return 0
  local from=${5#--from-file=} to=secrets/$4
  mkdir -p "$to"
  if [[ $from == *=* ]]; then cp "${from#*=}" "$to/${from%=*}"; else cp "$from"/* "$to"; fi
}
"""


def manifests(kind: str = "") -> list[Any]:
    paths = sorted((ROOT / "deploy/kubernetes").iterdir())
    found = [each for path in paths for each in yaml.safe_load_all(path.read_text())]
    return [each for each in found if kind in ("", each["kind"])]


def check_schema(value: Any, kind: str, where: str) -> None:
    """Raises for a field that is unknown, missing or of the wrong type."""
    if kind in SCALARS:
        assert isinstance(value, SCALARS[kind]), f"{where} must be {kind}"
    elif inner := re.fullmatch(r"list\[(.*)\]", kind):
        assert isinstance(value, list), f"{where} must be a list"
        for item in value:
            check_schema(item, inner[1], where + "[]")
    elif inner := re.fullmatch(r"dict\(str, (.*)\)", kind):
        for key, item in value.items():
            check_schema(item, inner[1], f"{where}.{key}")
    else:
        model = getattr(models, kind)
        attributes = {key: attribute for attribute, key in model.attribute_map.items()}
        for key, item in value.items():
            assert key in attributes, f"{where} has no field {key}"
            check_schema(item, model.openapi_types[attributes[key]], f"{where}.{key}")
        model(**{attributes[key]: item for key, item in value.items()})


class KubernetesTest(WardCase):
    def test_the_manifests_fit_the_schema_and_each_other(self) -> None:
        for each in manifests():
            check_schema(each, "V1" + each["kind"], each["metadata"]["name"])
        for wrong in [{"name": "a", "imagee": "b"}, {"name": 1}, {"image": "b"}]:
            with self.assertRaises((AssertionError, ValueError)):
                check_schema(wrong, "V1Container", "container")

        pods = [each["spec"]["template"] for each in manifests("StatefulSet")]
        for service in manifests("Service"):
            selector = service["spec"]["selector"]
            [pod] = [pod for pod in pods if pod["metadata"]["labels"] == selector]
            [container] = pod["spec"]["containers"]
            ports = {port["name"]: port["containerPort"] for port in container["ports"]}
            for port in service["spec"]["ports"]:
                self.assertIn(f"=0.0.0.0:{ports[port['targetPort']]}", str(container["command"]))

    def test_the_pods_pass_their_probes_and_the_gateway_follows_every_processor(self) -> None:
        self.start_site()
        shutil.rmtree(self.folder / "site-ca")
        (self.folder / "database-url").write_text(DATABASE_URL)
        self.output(KUBECTL + documented(ROOT / "docs/install.md", "kubernetes"))
        pods = {
            f"{each['metadata']['name']}-{index}.{each['spec']['serviceName']}": each["spec"]
            for each in manifests("StatefulSet") for index in range(each["spec"]["replicas"])
        }
        for host in pods:
            self.sandbox.add_host(host)
        for host, spec in pods.items():
            self.run_pod(host, spec)

        processors = [host for host in pods if host.startswith("processor")]
        self.assertGreater(len(processors), 1)
        for number, host in enumerate(processors):
            link = f'gateway_processor_up{{processor="{host}:7400"}}'
            eventually(link, lambda: metric("gateway-0.gateway", link) and
                       metric(host, "database_up"))
            self.start_edge(number, f"{host}:7400")
        self.sandbox.add_host("ward.example.org", self.sandbox.add_host("gateway-0.gateway"))
        token = self.output("oxiward-gateway token issue test --role viewer --all-units "
                            "--state-dir gateway-0/data/state")

        def beds() -> Any:
            url = "https://ward.example.org:8443/api/v1/beds"
            return json.loads(fetch(url, self.folder / "site-ca/ca.pem", token=token))["beds"]

        eventually("a bed from each processor", lambda: len(beds()) == len(processors))

    def run_pod(self, host: str, spec: Any) -> None:
        name, pod = host.split(".")[0], spec["template"]["spec"]
        [container] = pod["containers"]
        secrets = self.folder / "secrets"
        volumes = {each["name"]: secrets / each["secret"]["secretName"] for each in pod["volumes"]}
        for claim in spec["volumeClaimTemplates"]:
            volumes[claim["metadata"]["name"]] = self.folder / name / claim["metadata"]["name"]
        places: dict[str, str | Path] = {
            mount["mountPath"]: volumes[mount["name"]] for mount in container["volumeMounts"]
        }
        places["0.0.0.0"] = self.sandbox.add_host(host)

        def value_of(variable: Any) -> str:
            if "value" in variable:
                return remap(variable["value"], places)
            if secret := variable["valueFrom"].get("secretKeyRef"):
                return str((secrets / secret["name"] / secret["key"]).read_text())
            return {"metadata.name": name}[variable["valueFrom"]["fieldRef"]["fieldPath"]]

        variables = {each["name"]: value_of(each) for each in container["env"]}
        self.start([re.sub(r"\$\((\w+)\)", lambda found: variables[found[1]], remap(word, places))
                    for word in container["command"]], **variables)
        ports = {port["name"]: port["containerPort"] for port in container["ports"]}
        for probe in ["startupProbe", "livenessProbe", "readinessProbe"]:
            get = container[probe]["httpGet"]
            url = f"http://{host}:{ports[get['port']]}{get['path']}"
            eventually(url, lambda: fetch(url))
