"""ONOS's REST API."""

import base64
import http.client
import json
from typing import Any, NamedTuple

from ..checks import NotYet

USER = "onos"
PASSWORD = "rocks"
HTTP_PORT = 8181


class Response(NamedTuple):
    status: int
    text: str


class Rest:
    """A client for one node. A path without a leading slash is under /onos/v1/."""

    def __init__(self, address: str) -> None:
        self._address = address
        self.url = f"http://{address}:{HTTP_PORT}"

    def request(self, method: str, path: str, body: Any = None, login: bool = True, timeout: float = 60) -> Response:
        """Sends bytes as they are and any other body as JSON, and returns whatever ONOS answers."""
        headers = {}
        if login:
            headers["Authorization"] = "Basic " + base64.b64encode(f"{USER}:{PASSWORD}".encode()).decode()
        if isinstance(body, bytes):
            headers["Content-Type"] = "application/octet-stream"
        elif body is not None:
            headers["Content-Type"] = "application/json"
            body = json.dumps(body).encode()
        connection = http.client.HTTPConnection(self._address, HTTP_PORT, timeout=timeout)
        try:
            connection.request(method, path if path.startswith("/") else f"/onos/v1/{path}", body, headers)
            response = connection.getresponse()
            return Response(response.status, response.read().decode(errors="replace"))
        except (OSError, http.client.HTTPException) as error:
            raise NotYet(f"ONOS at {self._address} did not answer {method} {path}: {error}") from None
        finally:
            connection.close()

    def get(self, path: str) -> Any:
        return self._json("GET", path)

    def post(self, path: str, body: Any = None) -> Any:
        return self._json("POST", path, body)

    def delete(self, path: str, body: Any = None) -> Any:
        return self._json("DELETE", path, body)

    def _json(self, method: str, path: str, body: Any = None) -> Any:
        status, text = self.request(method, path, body)
        # 207 is how the network configuration says that it refused a part.
        if status >= 300 or status == 207:
            raise NotYet(f"ONOS answered {method} {path} with {status}: {' '.join(text.split())[:400]}")
        return json.loads(text) if text else None
