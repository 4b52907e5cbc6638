package report

import (
	"io"

	"tolchain/internal/message"
	"tolchain/services/internal/document"
)

// The media types of documents.
const (
	XLSX     = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	PDFType  = "application/pdf"
	HTMLType = "text/html; charset=utf-8"
)

// A Kind is one kind of document, in one format.
type Kind struct {
	Write           func(Source) ([]byte, error)
	Type, Extension string
}

// Kinds are the documents, by name. One that is not in its usual format has that after a dot.
var Kinds = map[string]Kind{
	"report":          {HTML, HTMLType, ".html"},
	"report.pdf":      {printer((*writer).analysisDocument, (*document.Document).PDF), PDFType, ".pdf"},
	"build":           {printer((*writer).buildDocument, (*document.Document).HTML), HTMLType, ".html"},
	"build.pdf":       {printer((*writer).buildDocument, (*document.Document).PDF), PDFType, ".pdf"},
	"workbook":        {Workbook, XLSX, ".xlsx"},
	"operations":      {OperationSheet, XLSX, "-operations.xlsx"},
	"operations.pdf":  {printer((*writer).operationsDocument, (*document.Document).PDF), PDFType, "-operations.pdf"},
	"operations.html": {printer((*writer).operationsDocument, (*document.Document).HTML), HTMLType, "-operations.html"},
}

// HTML returns the report, as one file that needs nothing else.
func HTML(s Source) ([]byte, error) {
	return printer((*writer).analysisDocument, (*document.Document).HTML)(s)
}

// printer returns a function that makes a document, and writes it in a format.
func printer(compose func(*writer) (*document.Document, error), write func(*document.Document) ([]byte, error)) func(Source) ([]byte, error) {
	return func(s Source) ([]byte, error) {
		w, err := newWriter(s)
		if err != nil {
			return nil, err
		}
		w.printing = true
		d, err := compose(w)
		if err != nil {
			return nil, err
		}
		return write(d)
	}
}

// KindOf returns a document in a format, which is pdf, html or xlsx. Any other word, or none, gives its usual format, since
// earlier releases of the command line ask for yaml.
func KindOf(name, format string) (Kind, error) {
	if kind, found := Kinds[name+"."+format]; found {
		return kind, nil
	}
	types := map[string]string{"pdf": PDFType, "html": HTMLType, "xlsx": XLSX}
	if asked, known := types[format]; known && asked != Kinds[name].Type {
		return Kind{}, refusal("format", message.New("report.no_such_format", "this document is not made as %s", format))
	}
	return Kinds[name], nil
}

// maxPictureBytes is the most that the file of a drawing or a logo may have, for a document to show it.
const maxPictureBytes = 64 << 20

// ReadPicture reads a file for Source.File.
func ReadPicture(content io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(content, maxPictureBytes+1))
	if err == nil && len(data) > maxPictureBytes {
		return nil, message.Errorf("report.picture_too_large", "a picture is past the limit of %d MiB", maxPictureBytes>>20)
	}
	return data, err
}
