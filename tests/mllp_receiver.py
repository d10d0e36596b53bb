"""A hospital's receiver for the exporter's tests, on python3-hl7's MLLP server.

It prints a line of name=value; pairs for each message, as that library parsed it.
"""

import argparse
import asyncio
import ssl
from typing import Any

import hl7.mllp


def describe(message: Any) -> dict[str, str]:
    def text(key: str) -> str:
        try:
            return str(message[key])
        except IndexError:
            return ""

    facts = {
        "type": text("MSH.9.1.2"),
        "id": text("MSH.10"),
        "processing": text("MSH.11"),
        "patient": text("PID.3.1.1"),
        "name": text("PID.5.1.1"),
        "bed": text("PV1.3.1.1") + "/" + text("PV1.3.1.3"),
    }
    if facts["type"] == "R01":
        return facts | {"spo2": text("OBX1.5") or text("OBX1.8"), "pulse": text("OBX2.5")}
    technical = text("OBX7.5") == "ST"
    return facts | {
        "event": text("OBX1.5.1.2" if technical else "OBX1.3.1.2"),
        "parent": text("OBR.29.1.2.1"),
        "phase": text("OBX3.5"),
        "state": text("OBX4.5"),
        "priority": text("OBX6.5"),
    }


async def serve(options: argparse.Namespace) -> None:
    async def converse(reader: Any, writer: Any) -> None:
        try:
            while True:
                message = await reader.readmessage()
                line = "".join(f" {name}={value};" for name, value in describe(message).items())
                code = options.answer if options.matching in line else "AA"
                if code == "other":
                    await acknowledge(writer, message, "AA", "another message")
                elif code != "close":
                    await acknowledge(writer, message, code, message["MSH.10"])
                print(f"{line} answer={code};", flush=True)
                if code == "close":
                    break
        except (asyncio.IncompleteReadError, ConnectionError):
            pass
        writer.close()

    tls = None
    if options.certs:
        tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=f"{options.certs}/ca.pem")
        tls.load_cert_chain(f"{options.certs}/cert.pem", f"{options.certs}/key.pem")
        tls.verify_mode = ssl.CERT_REQUIRED
    server = await hl7.mllp.start_hl7_server(
        converse, "127.0.0.1", options.port, encoding="utf-8", ssl=tls
    )
    print("listening", flush=True)
    await server.serve_forever()


async def acknowledge(writer: Any, message: Any, code: str, control_id: str) -> None:
    ack = message.create_ack(code)
    ack["MSA.2"] = control_id
    writer.writemessage(ack)
    await writer.drain()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", type=int)
    parser.add_argument("--matching", default="", help="text in the lines that get --answer")
    parser.add_argument("--answer", default="AA", help="a code, 'close', or 'other' for a wrong id")
    parser.add_argument("--certs", help="a folder with ca.pem, cert.pem and key.pem, for TLS")
    asyncio.run(serve(parser.parse_args()))
