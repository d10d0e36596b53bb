#!/usr/bin/python3
"""Streams a made-up patient whose oxygen falls, and prints the alarm that comes back.

README.md in this folder says how to run it. ingest.proto explains the protocol, and what a real
bedside client must add: keeping blocks until they are committed, and reconnecting.
"""

import argparse
import math
import pathlib
import random
import sys
import threading
import time
import uuid
from collections.abc import Iterator

import grpc

from oxiward.v1 import alarm_pb2, bed_pb2, ingest_pb2, ingest_pb2_grpc, sensor_pb2
from oxiward.v1 import station_pb2, station_pb2_grpc

RATE_HZ = 50
BLOCK_SAMPLES = 20
PULSE_HZ = 1.2
HEALTHY_S, TOTAL_S = 20, 60

# SpO2 = 110 - 25 R, where R is the red light's modulation over the infrared's.
SENSOR = sensor_pb2.SensorRecord(
    model="python-example",
    channels=[{"name": "red", "wavelength_nm": 660}, {"name": "ir", "wavelength_nm": 905}],
    full_scale=2**18 - 1,
    calibration={"pieces": [{"linear": {"intercept": 110, "slope": -25}}]},
)


def light(index: int, modulation: float) -> float:
    """What the detector counts: less while the pulse fills the finger."""
    angle = 2 * math.pi * PULSE_HZ * index / RATE_HZ
    blood = 0.4 * math.sin(angle) + 0.16 * math.sin(2 * angle)
    return 120_000 * (1 - modulation * blood) + random.gauss(0, 3)


def requests(bed: str, speed: float) -> Iterator[ingest_pb2.IngestRequest]:
    yield ingest_pb2.IngestRequest(hello={
        "bed": bed, "edge_id": "python-example", "stream_id": str(uuid.uuid4()),
        "rate_hz": RATE_HZ, "source": bed_pb2.SOURCE_SIMULATOR})
    yield ingest_pb2.IngestRequest(record=SENSOR)
    for sequence, first in enumerate(range(0, TOTAL_S * RATE_HZ, BLOCK_SAMPLES), start=1):
        time.sleep(BLOCK_SAMPLES / RATE_HZ / speed)
        spo2 = 97 if first < HEALTHY_S * RATE_HZ else 72
        modulations = {"red": 0.02 * (110 - spo2) / 25, "ir": 0.02}
        indices = range(first, first + BLOCK_SAMPLES)
        yield ingest_pb2.IngestRequest(block={
            "sequence": sequence, "first_index": first,
            "channels": [{"name": name, "values": [light(i, modulation) for i in indices]}
                         for name, modulation in modulations.items()]})


def connect(server: str, certs: pathlib.Path | None) -> grpc.Channel:
    options = [("grpc.enable_http_proxy", 0)]
    if certs is None:
        return grpc.insecure_channel(server, options)
    pems = [(certs / name).read_bytes() for name in ("ca.pem", "key.pem", "cert.pem")]
    return grpc.secure_channel(server, grpc.ssl_channel_credentials(*pems), options)


def print_alarms(updates: Iterator[station_pb2.SubscribeResponse], bed: str) -> None:
    """Returns once the bed has a desaturation alarm."""
    for update in updates:
        for alarm in (each for each in update.alarms if each.bed == bed):
            kind = alarm_pb2.AlarmKind.Name(alarm.kind)
            print(bed, kind, alarm_pb2.AlarmState.Name(alarm.state), alarm.message, flush=True)
            if alarm.kind == alarm_pb2.ALARM_KIND_DESATURATION:
                return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("server", help="a processor, as HOST:PORT")
    parser.add_argument("--bed", default="example/1")
    parser.add_argument("--speed", type=float, default=10, help="times real time")
    parser.add_argument("--edge-certs", type=pathlib.Path, help="to stream with mutual TLS")
    parser.add_argument("--viewer-certs", type=pathlib.Path, help="to subscribe with mutual TLS")
    flags = parser.parse_args()

    station = station_pb2_grpc.StationStub(connect(flags.server, flags.viewer_certs))
    updates = station.Subscribe(station_pb2.SubscribeRequest(units=[flags.bed.split("/")[0]]))
    while not next(updates).snapshot_complete:
        pass  # A station would show what was there before; this wants only what comes next.
    listener = threading.Thread(target=print_alarms, args=(updates, flags.bed), daemon=True)
    listener.start()

    ingest = ingest_pb2_grpc.IngestStub(connect(flags.server, flags.edge_certs))
    stored = sum(commit.last_sequence - commit.first_sequence + 1
                 for response in ingest.Stream(requests(flags.bed, flags.speed))
                 for commit in response.committed)
    listener.join(timeout=30)
    print(stored, "blocks stored")
    if listener.is_alive():
        sys.exit("No new desaturation alarm came. Try another --bed.")


if __name__ == "__main__":
    try:
        main()
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
