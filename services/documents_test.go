package services_test

import (
	"strings"
	"testing"
)

func TestTheReportSaysWhoConcludedAndWhetherTheModelHasMovedOn(t *testing.T) {
	t.Parallel()
	c, _ := crew(t)
	const outdated = "The model has changed since this conclusion was written."
	c.do("PATCH p/model", `{"document": {"conclusion": "Fit to release."}}`)
	c.do("PATCH p/model", `{"document": {"number": "TA-17"}, "dimensions": {"bore": {"note": "as cast"}}}`)
	page := c.do("GET p/report", "").text
	contains(t, page, "Written by admin on")
	same(t, false, strings.Contains(page, outdated))
	c.do("PATCH p/model", `{"dimensions": {"bore": {"size": "80.3 ±0.2"}}}`)
	contains(t, c.do("GET p/report", "").text, outdated)
}

func TestDocumentsComeInTheirFormats(t *testing.T) {
	t.Parallel()
	c, _ := crew(t)
	for route, start := range map[string]string{
		"report?format=pdf": "%PDF-", "report?format=yaml": "<!doctype html>", "operations?format=pdf&lang=ru": "%PDF-", "operations?format=html": "<!doctype html>", "operations": "PK",
	} {
		if text := c.do("GET p/"+route, "").text; !strings.HasPrefix(text, start) {
			t.Errorf("%s starts with %.20q", route, text)
		}
	}
	same(t, "%PDF-", c.with("Accept", "application/pdf").do("GET p/report", "").text[:5])
	contains(t, c.want(422, "GET p/workbook?format=pdf", "").text, "not made as pdf")
}
