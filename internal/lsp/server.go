// Package lsp is a language server for specs.
//
// It holds the text of each open document and, at every change, reads all of
// them again, since one may refine another. Messages are handled one at a time,
// in order. Hover and definitions come from the reader's index of names.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/evident/evident/internal/reader"
)

// Serve answers an editor until it says `exit`, closes the stream, or ctx ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	conn := jsonrpc2.NewConn(jsonrpc2.NewStream(stream{in, out}), jsonrpc2.WithCodec(codec{}))
	ctx, exit := context.WithCancel(ctx)
	defer exit()
	s := &server{client: protocol.ClientDispatcher(conn), documents: map[uri.URI]*document{}, exit: exit}
	conn.Go(ctx, guarded(protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler)))
	select {
	case <-ctx.Done():
	case <-conn.Done():
		if err := conn.Err(); ctx.Err() == nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	return nil
}

// guarded keeps the session alive after a bad message, or a fault in handling one.
func guarded(handle jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, request *jsonrpc2.Request) (answer any, err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("evident found a fault in itself; please report it: %v", fault)
			}
			if !request.IsCall() {
				err = nil // there is nobody to tell
			}
		}()
		return handle(ctx, request)
	}
}

// stream leaves closing to the owner of the reader and the writer.
type stream struct {
	io.Reader
	io.Writer
}

func (stream) Close() error { return nil }

// codec knows the protocol's union types.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

type server struct {
	protocol.UnimplementedServer
	client    protocol.Client
	documents map[uri.URI]*document
	exit      func()
}

func (*server) Initialize(context.Context, *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "evident"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: yes},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
			HoverProvider:              yes,
			DefinitionProvider:         yes,
			DocumentFormattingProvider: yes,
		},
	}, nil
}

func (*server) Shutdown(context.Context) error { return nil }

func (s *server) Exit(context.Context) error {
	s.exit()
	return nil
}

func (s *server) DidOpen(ctx context.Context, params *protocol.DidOpenTextDocumentParams) error {
	s.documents[params.TextDocument.URI] = &document{path: pathOf(params.TextDocument.URI), text: params.TextDocument.Text}
	return s.refresh(ctx)
}

func (s *server) DidChange(ctx context.Context, params *protocol.DidChangeTextDocumentParams) error {
	doc := s.documents[params.TextDocument.URI]
	for _, change := range params.ContentChanges {
		if whole, ok := change.(*protocol.TextDocumentContentChangeWholeDocument); ok && doc != nil {
			doc.text = whole.Text
		}
	}
	return s.refresh(ctx)
}

// DidSave picks up changes to files that are not open.
func (s *server) DidSave(ctx context.Context, _ *protocol.DidSaveTextDocumentParams) error {
	return s.refresh(ctx)
}

func (s *server) DidClose(ctx context.Context, params *protocol.DidCloseTextDocumentParams) error {
	delete(s.documents, params.TextDocument.URI)
	cleared := &protocol.PublishDiagnosticsParams{URI: params.TextDocument.URI, Diagnostics: []protocol.Diagnostic{}}
	return errors.Join(s.client.PublishDiagnostics(ctx, cleared), s.refresh(ctx))
}

func (s *server) refresh(ctx context.Context) error {
	options := reader.Options{Overlay: map[string][]byte{}}
	for _, doc := range s.documents {
		options.Overlay[doc.path] = []byte(doc.text)
	}
	for address, doc := range s.documents {
		doc.analyse(options)
		if err := s.client.PublishDiagnostics(ctx, &protocol.PublishDiagnosticsParams{URI: address, Diagnostics: doc.diagnostics()}); err != nil {
			return err
		}
	}
	return nil
}

// pathOf names a buffer that has no file by its address.
func pathOf(address uri.URI) string {
	if address.IsFile() {
		return address.FsPath()
	}
	return address.String()
}
