"""A language-server client, just large enough to play an editor."""

import json
import queue
import subprocess
import threading
import time

CONTENT_MODIFIED, SERVER_CANCELLED = -32801, -32802


class Server:
    def __init__(self, command, folder, environment, timeout):
        self.process = subprocess.Popen(
            [command], cwd=folder, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.deadline = time.monotonic() + timeout
        self.messages = queue.Queue()
        self.last_id = 0
        self.quiescent = False
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        while header := self.process.stdout.readline():
            if header.startswith(b"Content-Length:"):
                self.process.stdout.readline()
                self.messages.put(json.loads(self.process.stdout.read(int(header.split()[1]))))
        self.messages.put(None)

    def _send(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _next(self):
        try:
            message = self.messages.get(timeout=max(0, self.deadline - time.monotonic()))
        except queue.Empty:
            raise SystemExit("rust-analyzer did not answer in time") from None
        if message is None:
            raise SystemExit("rust-analyzer stopped")
        if message.get("method") == "experimental/serverStatus":
            self.quiescent = message["params"]["quiescent"]
        elif "method" in message and "id" in message:
            self._send({"id": message["id"], "result": None})
        return message

    def notify(self, method, params):
        self._send({"method": method, "params": params})

    def request(self, method, params):
        self.last_id += 1
        self._send({"id": self.last_id, "method": method, "params": params})
        while "method" in (message := self._next()) or message["id"] != self.last_id:
            pass
        if "error" not in message:
            return message.get("result")
        if message["error"]["code"] in (CONTENT_MODIFIED, SERVER_CANCELLED):
            return self.request(method, params)
        raise SystemExit(f"{method} failed: {message['error']}")

    def wait_until_quiescent(self):
        while not self.quiescent:
            self._next()

    def stop(self):
        self.process.kill()
        self.process.wait()
