package gateway

import (
	"context"
	"net/http"
	"strconv"
	"strings"

	"tolchain/model"
	"tolchain/services/internal/app"
	"tolchain/services/internal/intake"
	"tolchain/services/internal/report"
)

var (
	sheetTypes = []string{"text/csv", "text/tab-separated-values", report.XLSX, "application/vnd.ms-excel", "application/vnd.oasis.opendocument.spreadsheet"}
	fileTypes  = append([]string{"application/octet-stream", "text/plain", "application/xml", "text/xml", "application/x-www-form-urlencoded"}, sheetTypes...)
)

// pairs reads a repeated parameter such as column=D=minus. The value holds no equals sign.
func pairs[T ~string](r *http.Request, name string) map[string]T {
	all := map[string]T{}
	for _, pair := range r.URL.Query()[name] {
		at := strings.LastIndexByte(pair, '=')
		all[pair[:max(at, 0)]] = T(pair[at+1:])
	}
	return all
}

// readingOptions returns how the user wants a file to be read.
func readingOptions(r *http.Request, into *model.Model) (intake.Options, error) {
	query := r.URL.Query()
	header, err := strconv.Atoi(query.Get("header"))
	if err != nil && query.Get("header") != "" {
		return intake.Options{}, refuse(http.StatusBadRequest, "header", "gateway.bad_header_row", "header is the number of a row, or -1 for none")
	}
	return intake.Options{
		Sheet: query.Get("sheet"), Header: header, Columns: pairs[intake.Role](r, "column"), Rows: pairs[intake.Role](r, "row"),
		Units: query.Get("units"), ToleranceUnits: query.Get("tolerance_units"), Into: into,
		Limits: query.Get("limits"), Name: query.Get("requirement"), Layout: query.Get("layout"), Accuracy: query.Get("accuracy"),
	}, nil
}

// stackup reads a sheet, for a new model or for the one that is given.
func (g *Gateway) stackup(r *http.Request, data []byte, into *model.Model) (*intake.Stackup, error) {
	options, err := readingOptions(r, into)
	if err != nil {
		return nil, err
	}
	return app.OnDemand(r.Context(), g.app, func(context.Context) (*intake.Stackup, error) {
		return intake.ReadStackup(data, options), nil
	})
}

// upload returns a file that is to be read, with the model that it is for if the route is in a project.
func (g *Gateway) upload(w http.ResponseWriter, r *http.Request) (data []byte, into *model.Model, err error) {
	if data, err = body(w, r, model.MaxBytes, fileTypes...); err == nil && scopeOf(r) != nil {
		into, _, err = g.modelAt(r, "revision")
	}
	return data, into, err
}

// previewSheet stores nothing. Its patch goes in as any other does.
func (g *Gateway) previewSheet(w http.ResponseWriter, r *http.Request) error {
	data, into, err := g.upload(w, r)
	if err != nil {
		return err
	}
	sheet, err := g.stackup(r, data, into)
	if err != nil {
		return err
	}
	return reply(w, sheet)
}

func (g *Gateway) previewInspection(w http.ResponseWriter, r *http.Request) error {
	data, into, err := g.upload(w, r)
	if err != nil {
		return err
	}
	options, err := readingOptions(r, into)
	if err != nil {
		return err
	}
	inspection, err := app.OnDemand(r.Context(), g.app, func(context.Context) (*intake.Inspection, error) {
		inspection := intake.ReadInspection(data, options)
		inspection.Match(into, pairs[string](r, "match"), r.URL.Query().Get("source"))
		return inspection, nil
	})
	if err != nil {
		return err
	}
	return reply(w, inspection)
}
