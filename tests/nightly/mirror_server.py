"""A mirror that misbehaves on request. usage: mirror_server.py OWNER_PID [CERTIFICATE]

It serves the directory `mirror` on a free port of the loopback interface, which it writes to the
file `port`. It logs each request to `requests`, and ends when its owner does.

Each line of the file `faults` is a glob for paths, a count of requests, an action and its
arguments. The first line that matches, and whose count is not used up, applies:

    status CODE [RETRY_AFTER]   answer with that status
    busy SECONDS                429 with Retry-After, and 403 to whoever comes back sooner
    close N, reset N, stall N   send N bytes of the body, and then do that
    unsized N                   declare no length, and close after N bytes
    chunked                     in chunks, and without a closing </html>
    whole [N]                   ignore Range; perhaps close after N bytes
    corrupt                     change a byte
    page                        200, with a page of HTML
    redirect                    302, to the same path with a query

The counts start again when the file changes. HEAD requests meet no fault, and are not logged;
while there is a file `no-head`, they all get 404.
"""
import collections
import fnmatch
import http.server
import os
import socket
import ssl
import struct
import sys
import threading
import time

uses = collections.Counter()
not_before = {}


def fault_for(path):
    with open("faults") as file:
        version = os.fstat(file.fileno()).st_ino, file.read()
    for line in version[1].splitlines():
        pattern, count, *action = line.split()
        if fnmatch.fnmatchcase(path, pattern) and uses[version, line] < int(count):
            uses[version, line] += 1
            return action
    return ["serve"]


def content_of(path):
    if not os.path.isdir(path):
        with open(path, "rb") as file:
            return file.read()
    names = [name + "/" * os.path.isdir(f"{path}/{name}") for name in sorted(os.listdir(path))]
    links = "".join(f'<a href="{name}">{name}</a> 02-Jun-2024 09:28\n' for name in names)
    return f"<html><body><pre>\n{links}</pre></body></html>\n".encode()


class Handler(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def log_message(self, *arguments):
        pass

    def answer(self, status, body, headers=(), sent=None, sized=True):
        self.send_response(status)
        for header in headers:
            self.send_header(*header)
        if sized:
            self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body[:sent])
        self.close_connection = sent is not None

    def send_file(self, path, action, sent):
        try:
            body = content_of("mirror" + path)
        except FileNotFoundError:
            return self.answer(404, b"not found")
        if action == "corrupt":
            body = body[:-1] + bytes([body[-1] ^ 1])
        status, headers = 200, []
        if "Range" in self.headers and action != "whole":
            start = int(self.headers["Range"].removeprefix("bytes=").removesuffix("-"))
            if start >= len(body):
                return self.answer(416, b"no such range", [("Content-Range", f"*/{len(body)}")])
            headers = [("Content-Range", f"bytes {start}-{len(body) - 1}/{len(body)}")]
            status, body = 206, body[start:]
        if action == "chunked":
            body = body.replace(b"</html>", b"")
            body = b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)
            headers.append(("Transfer-Encoding", "chunked"))
        self.answer(status, body, headers, sent, sized=action not in ("unsized", "chunked"))

    def do_HEAD(self):
        found = os.path.exists("mirror" + self.path) and not os.path.exists("no-head")
        self.answer(200 if found else 404, b"")

    def do_GET(self):
        with open("requests", "a") as log:
            print(self.path, self.headers["Range"] or "-", self.headers["User-Agent"], file=log)
        path = self.path.split("?")[0]
        action, *arguments = fault_for(self.path)
        if time.monotonic() < not_before.get(path, 0):
            self.answer(403, b"too soon")
        elif action == "busy":
            not_before[path] = time.monotonic() + int(arguments[0])
            self.answer(429, b"busy", [("Retry-After", arguments[0])])
        elif action == "status":
            self.answer(int(arguments[0]), b"trouble", [("Retry-After", a) for a in arguments[1:]])
        elif action == "page":
            self.answer(200, b"<html>Please log in</html>", [("Content-Type", "text/html")])
        elif action == "redirect":
            self.answer(302, b"moved", [("Location", path + "?moved")])
        else:
            self.send_file(path, action, int(arguments[0]) if arguments else None)
        if action == "stall":
            self.rfile.read()
        elif action == "reset":
            time.sleep(0.05)  # a reset discards what the client has not read yet
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            os.close(self.connection.detach())


class Server(http.server.ThreadingHTTPServer):
    def server_bind(self):  # without the lookup of a host name
        self.socket.bind(self.server_address)

    def handle_error(self, request, address):
        if not isinstance(sys.exc_info()[1], OSError):  # clients get killed
            super().handle_error(request, address)


server = Server(("127.0.0.1", 0), Handler)
if len(sys.argv) > 2:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(sys.argv[2])
    server.socket = context.wrap_socket(server.socket, server_side=True)
threading.Thread(target=server.serve_forever, daemon=True).start()
with open("port.new", "w") as file:
    print(server.socket.getsockname()[1], end="", file=file)
os.rename("port.new", "port")
while os.path.exists(f"/proc/{sys.argv[1]}"):
    time.sleep(0.5)
