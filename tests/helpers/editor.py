"""An editor's side of `nsp lsp`, over standard input and output, with pygls's client."""

import asyncio
from contextlib import contextmanager

from lsprotocol import types
from pygls.lsp.client import LanguageClient

from helpers.support import NSP

CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Editor:
    def __init__(self, runner, encoding):
        self._runner, self._client, self.encoding = runner, LanguageClient("test", "1"), encoding
        self._published, self.texts, self._version = asyncio.Queue(), {}, 0

        @self._client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def published(params):
            self._published.put_nowait(params)

    def ask(self, method, params):
        async def answer():
            return await asyncio.wait_for(
                self._client.protocol.send_request_async(method, params), 60
            )

        return self._runner.run(answer())

    def tell(self, method, params):
        async def send():
            self._client.protocol.notify(method, params)

        self._runner.run(send())

    def type(self, path, text):
        """Gives the diagnostics that follow."""
        uri, self._version = path.as_uri(), self._version + 1
        if path in self.texts:
            which = types.VersionedTextDocumentIdentifier(self._version, uri)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.tell("textDocument/didChange", types.DidChangeTextDocumentParams(which, [change]))
        else:
            item = types.TextDocumentItem(uri, "yaml", self._version, text)
            self.tell("textDocument/didOpen", types.DidOpenTextDocumentParams(item))
        self.texts[path] = text
        return self.diagnostics(path, self._version)

    def close_all(self):
        for path in self.texts:
            which = types.TextDocumentIdentifier(path.as_uri())
            self.tell("textDocument/didClose", types.DidCloseTextDocumentParams(which))
        self.texts.clear()

    def diagnostics(self, path, version=None):
        async def wait():
            while True:
                found = await asyncio.wait_for(self._published.get(), 60)
                if found.uri == path.as_uri() and version in (None, found.version):
                    return list(found.diagnostics)

        return self._runner.run(wait())

    def after(self, path, text):
        """The file, and the position at the end of the last `text` in it."""
        before = self.texts[path][: self.texts[path].rindex(text) + len(text)].split("\n")
        codec, size = CODECS[self.encoding]
        position = types.Position(len(before) - 1, len(before[-1].encode(codec)) // size)
        return {"text_document": types.TextDocumentIdentifier(path.as_uri()), "position": position}

    def cut(self, path, line, start, end):
        codec, size = CODECS[self.encoding]
        return (
            self.texts[path]
            .split("\n")[line]
            .encode(codec)[start * size : end * size]
            .decode(codec)
        )

    def under(self, path, place):
        return self.cut(path, place.start.line, place.start.character, place.end.character)


@contextmanager
def started(encoding="utf-16"):
    with asyncio.Runner() as runner:
        editor = Editor(runner, encoding)
        runner.run(editor._client.start_io(*NSP, "lsp"))
        general = types.GeneralClientCapabilities(position_encodings=[encoding])
        editor.ask("initialize", types.InitializeParams(types.ClientCapabilities(general=general)))
        editor.tell("initialized", types.InitializedParams())
        try:
            yield editor
        finally:
            editor.ask("shutdown", None)
            editor.tell("exit", None)
            server = editor._client._server
            assert runner.run(asyncio.wait_for(server.stderr.read(), 60)) == b""
            runner.run(editor._client.stop())
            assert server.returncode == 0
