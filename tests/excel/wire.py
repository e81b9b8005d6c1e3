"""Carries calls to the stand-in from other processes, as COM and Apple events do."""

import contextlib
import threading
from multiprocessing.connection import Client, Listener


def serve(answer):
    listener = Listener()

    def talk(client):
        with client, contextlib.suppress(EOFError, OSError):
            while request := client.recv():
                try:
                    reply = None, answer(*request)
                except Exception as error:
                    reply = error, None
                client.send(reply)

    def accept():
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=talk, args=(listener.accept(),), daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()
    return listener


def remote(address):
    line, lock = Client(address), threading.Lock()

    def call(*request):
        with lock:
            line.send(request)
            error, value = line.recv()
        if error:
            raise error
        return value

    return call
