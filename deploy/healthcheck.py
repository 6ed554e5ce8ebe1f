"""Exit 0 if the server that these environment variables describe is answering."""

import os
import sys
from http.client import HTTPConnection, HTTPException

address = os.environ.get("STREAMLIT_SERVER_ADDRESS", "localhost")
host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
port = int(os.environ.get("STREAMLIT_SERVER_PORT", "8501"))
base = os.environ.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/")

# Not urllib, which would send this through any proxy the environment names.
connection = HTTPConnection(host, port, timeout=5)
try:
    connection.request("GET", f"/{base}/_stcore/health" if base else "/_stcore/health")
    status = connection.getresponse().status
except (OSError, HTTPException) as error:
    sys.exit(f"No answer: {error}")
if status != 200:
    sys.exit(f"The server answered {status}.")
