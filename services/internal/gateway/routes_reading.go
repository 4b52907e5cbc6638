package gateway

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"mime"
	"net/http"
	"strconv"

	"tolchain/model"
	"tolchain/services/internal/app"
	"tolchain/services/internal/gauging"
	"tolchain/services/internal/intake"
)

// maxPostBytes leaves room for the most readings that a post may have.
const maxPostBytes = 8 << 20

// readingRoutes lie under a project, and are for what a measuring machine posts.
func (g *Gateway) readingRoutes() []route {
	return []route{
		{pattern: "POST /readings", guard: recorderOnly, handle: g.postReadings, summary: "Records what a machine has measured, and says whether each piece is within its limits",
			parameters: "remeasured serial accuracy layout match skip_unmatched" + ofTable + writes, body: jsonOrFile{postedReadings{}, fileTypes}, answer: app.Recorded{}},
	}
}

type postedReadings struct {
	Readings   []intake.PostedReading `json:"readings"`
	Remeasured bool                   `json:"remeasured,omitempty"` // a size that a piece already has is measured again
}

func (g *Gateway) postReadings(w http.ResponseWriter, r *http.Request) error {
	data, err := body(w, r, maxPostBytes, append([]string{"application/json"}, fileTypes...)...)
	remeasured, errFlag := queryFlag(r, "remeasured")
	if err = cmp.Or(err, errFlag); err != nil {
		return err
	}
	var source app.ReadingsSource
	// No inspection file starts with a brace, and curl gives JSON the type of a form unless it is told otherwise.
	if media, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); media == "application/json" || bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		var posted postedReadings
		posted, err = postedIn(r, data)
		remeasured = remeasured || posted.Remeasured
		source = func(m *model.Model) ([]gauging.Reading, model.Problems, error) {
			readings, err := intake.ReadPosted(m, posted.Readings)
			return readings, nil, err
		}
	} else {
		source, err = g.postedFile(r, data)
	}
	if err != nil {
		return err
	}
	recorded, err := g.app.Record(r.Context(), writeOf(r), source, remeasured)
	if err != nil {
		return err
	}
	w.Header().Set("ETag", etag(recorded.Revision))
	return reply(w, recorded)
}

// postedIn reads a body of JSON. What a reading says itself is refused in the query, where it would be passed over.
func postedIn(r *http.Request, data []byte) (posted postedReadings, err error) {
	for _, name := range []string{"serial", "accuracy", "units"} {
		if r.URL.Query().Has(name) {
			return posted, refuse(http.StatusBadRequest, name, "gateway.only_for_file", "%s is for a file; in JSON, each reading gives its own", name)
		}
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&posted); err == nil && decoder.More() {
		err = json.Unmarshal(data, new(any)) // This says what follows the object.
	}
	if err != nil {
		return posted, refuse(http.StatusUnprocessableEntity, "", "gateway.bad_json", "the body is not the JSON object that this route takes: %v", err)
	}
	return posted, nil
}

// postedFile returns the source that reads an inspection file as the request asks.
func (g *Gateway) postedFile(r *http.Request, data []byte) (app.ReadingsSource, error) {
	options, errOptions := readingOptions(r, nil)
	skipUnmatched, errFlag := queryFlag(r, "skip_unmatched")
	posting := intake.Posting{Chosen: pairs[string](r, "match"), SkipUnmatched: skipUnmatched, Serial: r.URL.Query().Get("serial")}
	return func(m *model.Model) ([]gauging.Reading, model.Problems, error) {
		options.Into = m
		inspection, err := app.OnDemand(r.Context(), g.app, func(context.Context) (*intake.Inspection, error) {
			return intake.ReadInspection(data, options), nil
		})
		if err != nil {
			return nil, nil, err
		}
		readings, err := inspection.Readings(m, posting)
		return readings, inspection.Notes, err
	}, cmp.Or(errOptions, errFlag)
}

// queryFlag reads a query parameter that is true or false, and false if it is left out.
func queryFlag(r *http.Request, name string) (bool, error) {
	if !r.URL.Query().Has(name) {
		return false, nil
	}
	set, err := strconv.ParseBool(r.URL.Query().Get(name))
	if err != nil {
		return false, refuse(http.StatusBadRequest, name, "gateway.not_a_flag", "%s must be true or false", name)
	}
	return set, nil
}
