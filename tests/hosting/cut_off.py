"""Run ``milkflow`` cut off from the network: each attempt to reach out is logged and refused."""

import socket
import sys

MARK = "REFUSED"
ASKED = "Asked to listen on"
LOOPBACK = ("localhost", "127.0.0.1", "::1")
_LOOK_UPS = ("getaddrinfo", "gethostbyname", "gethostbyaddr", "getnameinfo")


def _refuse(event, arguments):
    module, _, call = event.partition(".")
    if module == "socket" and (
        # Loopback too, where a proxy could be listening.
        call in ("connect", "sendto", "sendmsg")
        or (call in _LOOK_UPS and arguments[0] not in LOOPBACK)
        or (call == "bind" and arguments[1][0] not in LOOPBACK)
    ):
        print(MARK, event, arguments, file=sys.stderr, flush=True)
        raise PermissionError(event)


def cut_off():
    bind = socket.socket.bind

    def bind_to_loopback(self, address):
        """The app behaves as it does on 0.0.0.0, yet no other machine can reach it."""
        print(ASKED, address[0], file=sys.stderr, flush=True)
        bind(self, ("127.0.0.1", address[1]) if address[0] == "0.0.0.0" else address)

    socket.socket.bind = bind_to_loopback
    sys.addaudithook(_refuse)


if __name__ == "__main__":
    cut_off()
    from milkflow_ui.cli import main

    sys.exit(main())
