import asyncio
import gzip
from concurrent.futures import ThreadPoolExecutor

from starlette.responses import FileResponse

from milkflow_ui.app.server import CompressedAssets


def test_a_visitor_who_leaves_during_the_first_fetch_does_not_spoil_it(tmp_path):
    (tmp_path / "app.js").write_text("let x;" * 50_000)
    assets, sent = CompressedAssets(FileResponse(tmp_path / "app.js")), []
    scope = {
        "type": "http",
        "method": "GET",
        "path": "/static/js/app.js",
        "headers": [(b"accept-encoding", b"gzip")],
    }

    async def already_gone():
        return {"type": "http.disconnect"}

    async def keep(message):
        sent.append(message)

    with ThreadPoolExecutor() as thread:  # After a browser test, this thread has a loop running.
        thread.submit(asyncio.run, assets(scope, already_gone, keep)).result()
    assert gzip.decompress(sent[1]["body"]) == b"let x;" * 50_000
