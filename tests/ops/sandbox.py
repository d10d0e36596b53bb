"""A private network for one test, in which shipped files keep their own host names and ports."""

import ctypes
import fcntl
import os
import pwd
import socket
import struct
import unittest
from pathlib import Path

CLONE_NEWNS, CLONE_NEWUSER, CLONE_NEWNET = 0x20000, 0x10000000, 0x40000000
MS_BIND = 0x1000
SIOCSIFFLAGS, IFF_UP = 0x8914, 1

libc = ctypes.CDLL(None, use_errno=True)


def make_private(namespaces: int) -> None:
    """Moves this process, for good, into namespaces of its own.

    There it goes by the name postgres, since PostgreSQL refuses to run as root.
    """
    uid, gid, user = os.getuid(), os.getgid(), pwd.getpwnam("postgres")
    if libc.unshare(CLONE_NEWUSER | namespaces) != 0:
        raise unittest.SkipTest(f"no user namespaces: {os.strerror(ctypes.get_errno())}")
    Path("/proc/self/setgroups").write_text("deny")
    Path("/proc/self/uid_map").write_text(f"{user.pw_uid} {uid} 1")
    Path("/proc/self/gid_map").write_text(f"{user.pw_gid} {gid} 1")


def cover(path: Path, cover_with: Path) -> None:
    """From now on this process and its children, and nobody else, see another file or folder."""
    make_private(CLONE_NEWNS)
    if libc.mount(bytes(cover_with), bytes(path), None, MS_BIND, None) != 0:
        raise OSError(ctypes.get_errno(), f"cannot cover {path}")


class Sandbox:
    """Leaves this process with loopback alone, and with host names of its own."""

    def __init__(self, folder: Path) -> None:
        make_private(CLONE_NEWNET)
        with socket.socket() as any_socket:
            fcntl.ioctl(any_socket, SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", IFF_UP))

        self._addresses: dict[str, str] = {}
        self._hosts = folder / "hosts"
        self._hosts.write_text("127.0.0.1 localhost\n")
        cover(Path("/etc/hosts"), self._hosts)
        (folder / "resolv.conf").write_text("nameserver 127.0.0.1\n")
        cover(Path("/etc/resolv.conf"), folder / "resolv.conf")

    def add_host(self, name: str, address: str = "") -> str:
        """Makes the name resolve, by default to a loopback address of its own, and returns that."""
        if name not in self._addresses:
            self._addresses[name] = address or f"127.0.1.{len(self._addresses) + 1}"
            with self._hosts.open("a") as hosts:
                hosts.write(f"{self._addresses[name]} {name}\n")
        return self._addresses[name]
