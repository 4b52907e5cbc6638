package entry

import (
	"encoding/json"
	"os"
	"reflect"
	"regexp"
	"testing"
)

// The browser locks cells before it asks the server, so it has a copy of localFields.
func TestTheBrowserLeavesTheSameFieldsFree(t *testing.T) {
	source, err := os.ReadFile("../../web/src/state/pins.ts")
	if err != nil {
		t.Fatal(err)
	}
	inBrowser := map[string][]string{}
	for _, row := range regexp.MustCompile(`(?m)^  \["(\w+)", (\[.*\])\],$`).FindAllSubmatch(source, -1) {
		var fields []string
		if err := json.Unmarshal(row[2], &fields); err != nil {
			t.Fatal(err)
		}
		inBrowser[string(row[1])] = fields
	}
	if !reflect.DeepEqual(inBrowser, localFields) {
		t.Errorf("pins.ts leaves %v free, and the server %v", inBrowser, localFields)
	}
}
