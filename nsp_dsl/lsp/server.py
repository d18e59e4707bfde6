"""The protocol's methods."""

import asyncio
import gc
import os
import sys
from importlib.metadata import version
from pathlib import Path

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from nsp_dsl.lsp import hover
from nsp_dsl.lsp.colours import LEGEND, colours
from nsp_dsl.lsp.completion import completions
from nsp_dsl.lsp.mending import Mender
from nsp_dsl.lsp.places import Places
from nsp_dsl.lsp.problems import problems, quick_fixes
from nsp_dsl.lsp.workspace import Workspace
from nsp_dsl.ward.errors import InputError
from nsp_dsl.writing.formatter import formatted

_PAUSE = 0.01  # lets keystrokes that came during a lint be taken in before the next one


class Server(LanguageServer):
    def __init__(self) -> None:
        super().__init__("nsp", version("nsp-dsl"), types.TextDocumentSyncKind.Full)
        self._files = Workspace()
        self._mender = Mender()
        self._uris: dict[Path, str] = {}
        self._waiting: asyncio.TimerHandle | None = None

    def places(self, uri: str) -> Places:
        encoding = types.PositionEncodingKind(self.workspace.position_encoding or "utf-16")
        return Places(self._files.document(_path(uri)), encoding.value)

    def update(self, uri: str, text: str | None) -> None:
        self._files.update(_path(uri), text)
        self._uris[_path(uri)] = uri
        if text is None:
            self.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))
        self.fall_silent()
        self._publish_soon(list(self._files.sources))

    async def mend(self, places: Places, asked: types.Range) -> list[types.CodeAction]:
        return await self._mender.actions(places.document, asked, self._files.sources)

    def fall_silent(self) -> None:
        self._mender.forget()
        if self._waiting:
            self._waiting.cancel()

    def _publish_soon(self, paths: list[Path]) -> None:
        """The edited file first, and the others while no edit comes."""

        def publish() -> None:
            self._publish_soon(paths[1:])
            uri = self._uris[paths[0]]
            number = self.workspace.get_text_document(uri).version
            self.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri, problems(self.places(uri)), number)
            )

        self._waiting = asyncio.get_running_loop().call_later(_PAUSE, publish) if paths else None


def _path(uri: str) -> Path:
    return Path(to_fs_path(uri) or uri).resolve()


def serve() -> None:
    server = Server()

    @server.feature(types.TEXT_DOCUMENT_DID_OPEN)
    @server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
    @server.feature(types.TEXT_DOCUMENT_DID_SAVE)
    def changed(params: types.DidSaveTextDocumentParams) -> None:
        uri = params.text_document.uri
        server.update(uri, server.workspace.get_text_document(uri).source)

    @server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
    def closed(params: types.DidCloseTextDocumentParams) -> None:
        server.update(params.text_document.uri, None)

    @server.feature(types.TEXT_DOCUMENT_COMPLETION)
    def complete(params: types.CompletionParams) -> list[types.CompletionItem]:
        places = server.places(params.text_document.uri)
        return list(completions(places, *places.at(params.position)))

    @server.feature(types.TEXT_DOCUMENT_HOVER)
    def explain(params: types.HoverParams) -> types.Hover | None:
        places = server.places(params.text_document.uri)
        return hover.hover(places, *places.at(params.position))

    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    def define(params: types.DefinitionParams) -> types.Location | None:
        places = server.places(params.text_document.uri)
        return hover.definition(places, *places.at(params.position))

    @server.feature(
        types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, types.SemanticTokensLegend(LEGEND, [])
    )
    def colour(params: types.SemanticTokensParams) -> types.SemanticTokens:
        return types.SemanticTokens(colours(server.places(params.text_document.uri)))

    @server.feature(
        types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix])
    )
    async def fix(params: types.CodeActionParams) -> list[types.CodeAction]:
        uri = params.text_document.uri
        places = server.places(uri)
        return [*quick_fixes(places, uri, params.range), *await server.mend(places, params.range)]

    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def lay_out(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        places = server.places(params.text_document.uri)
        source = places.document.source
        try:
            text = formatted(source)
        except InputError:  # the diagnostics say why
            return []
        end = places.range(source.line(len(source.lines))).end
        return [types.TextEdit(types.Range(types.Position(0, 0), end), text)] * (
            text != source.text
        )

    @server.feature(types.SHUTDOWN)
    @server.feature(types.EXIT)
    def leave(_: None = None) -> None:
        server.fall_silent()

    gc.freeze()  # else collections go through all of the libraries, in the middle of a lint
    # pygls closes its stream, which the command still flushes.
    server.start_io(stdout=os.fdopen(os.dup(sys.stdout.fileno()), "wb"))
