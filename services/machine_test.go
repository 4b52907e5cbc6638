package services_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"tolchain/examples"
	"tolchain/services/internal/server"
)

// machineOf gives a server the gearbox as the project p, and returns a client with the API token of an inspector.
func machineOf(c *client) *client {
	c.do("PUT p/model", string(examples.File("gearbox")))
	made := c.person("cmm", "inspector").do("POST /api/v1/credentials", `{"label": "machine"}`)
	return c.with("Authorization", fmt.Sprint("Bearer ", made.at("token")))
}

func readingOf(serial, size string, value float64) string {
	return fmt.Sprintf(`{"serial": %q, "size": %q, "value": %v}`, serial, size, value)
}

func postOf(readings ...string) string { return `{"readings": [` + strings.Join(readings, ",") + `]}` }

func TestAMachinePostsItsReadings(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	machine := machineOf(c)
	c.do("POST p/baselines", `{"name": "A", "release": true, "waiver": "for the test"}`)

	answer := machine.do("POST p/readings", postOf(readingOf("007", "Collar width", 50.05), readingOf("008", "collar", 50.08), readingOf("shaft.007", "seat", 20),
		`{"serial": "H1", "size": "bore", "value": 3.16, "unit": "in", "accuracy": 0.0001, "time": "2026-03-31 08:30"}`, readingOf("009", "S5", 50.2)))
	same(t, []any{5.0, false}, answer.all("count", "within"))
	same(t, []any{"007", true, 20.0}, answer.all("pieces/0/serial", "pieces/0/within", "pieces/0/sizes/seat/value"))
	same(t, []any{"008", false, 0.03}, answer.all("pieces/1/serial", "pieces/1/within", "pieces/1/sizes/collar/excess"))
	same(t, []any{true, 80.264, 0.00254}, answer.all("pieces/2/within", "pieces/2/sizes/bore/value", "pieces/2/sizes/bore/accuracy"))
	same(t, []any{false, 0.16}, answer.all("pieces/3/within", "pieces/3/sizes/route.S5/excess"))
	same(t, false, machine.do("POST p/readings", postOf(readingOf("008", "seat", 20))).at("within")) // Its collar is still out.

	again := machine.do("POST p/readings?remeasured=true", postOf(readingOf("008", "collar", 50.04)))
	same(t, true, again.at("within"))
	undone := machine.do("POST p/revert", fmt.Sprintf(`{"revision": %d}`, again.revision()))

	for refusal, body := range map[string]string{
		`did you mean \"collar\"?`:    postOf(readingOf("1", "seat", 20), readingOf("1", "colar", 50)),
		"already has the value 50.08": postOf(readingOf("1", "seat", 20), readingOf("008", "collar", 50)),
		"seems to be in inches":       postOf(readingOf("1", "collar", 1.9685)),
		"of route.S5 is far":          postOf(readingOf("1", "route.S5", 70)),
		"needs a serial":              postOf(`{"serial": "1", "size": "collar"}`),
		"must be one such as":         postOf(`{"serial": "1", "size": "collar", "value": 50, "time": "noon"}`),
		"cannot be turned into":       postOf(`{"serial": "1", "size": "collar", "value": 50, "unit": "deg"}`),
		"holds no readings":           "{}",
		"after top-level value":       postOf(readingOf("1", "seat", 20)) + postOf(readingOf("2", "seat", 20)),
		"limit of 10000 values":       postOf(strings.Repeat("{},", 10_000) + "{}"),
	} {
		contains(t, machine.want(422, "POST p/readings", body).text, refusal)
	}
	same(t, float64(undone.revision()), c.do("GET p/history", "").at("changes/0/revision"))
}

func TestAMachinePostsAFile(t *testing.T) {
	t.Parallel()
	c := start(t, server.Config{})
	machine := machineOf(c)
	const table = "Serial,collar,Runout\n001,50.01,0.01\n002,50.07,0.02\n"
	contains(t, machine.want(422, "POST p/readings", table).text, "no dimension or cut")
	answer := machine.do("POST p/readings?skip_unmatched=true&accuracy=0.002", table)
	same(t, []any{2.0, "002", false, 0.002}, answer.all("count", "pieces/1/serial", "pieces/1/within", "pieces/1/sizes/collar/accuracy"))
	contains(t, answer.text, "is left out")
	contains(t, machine.want(422, "POST p/readings", "Serial,collar\n003,50.01\n003,50.02\n").text, "already has the value")

	const report = "K0100 1\nK2002/1 Collar width\nK2142/1 mm\nK0001/1 50.02\n"
	same(t, []any{"004", true}, machine.do("POST p/readings?serial=004", report).all("pieces/0/serial", "within"))
	const qif = `<QIFDocument><Characteristics><CharacteristicItems><LengthCharacteristicItem id="1"><Name>seat</Name></LengthCharacteristicItem>
		</CharacteristicItems></Characteristics><Results><MeasurementResultsSet><MeasurementResults id="2"><MeasuredCharacteristics><CharacteristicMeasurements>
		<LengthCharacteristicMeasurement id="3"><CharacteristicItemId>1</CharacteristicItemId><Value>20.15</Value></LengthCharacteristicMeasurement>
		</CharacteristicMeasurements></MeasuredCharacteristics></MeasurementResults></MeasurementResultsSet></Results></QIFDocument>`
	same(t, 0.05, machine.do("POST p/readings?serial=004&units=mm", qif).at("pieces/0/sizes/seat/excess"))

	const unnumbered = "bore\n80.31\n80.29\n80.33\n80.28\n80.45\n"
	same(t, []any{true, false}, machine.do("POST p/readings", unnumbered).all("pieces/3/within", "pieces/4/within"))
	contains(t, machine.want(422, "POST p/readings", unnumbered).text, "already recorded")

	// An inspector's import remembers its layout, by which the machine's next file is read.
	patch := machine.do("POST p/inspections?column=A=serial&accuracy=0.004", "Tag,length\n101,100.01\n102,100.05\n")
	machine.do("PATCH p/model", patch.text[strings.Index(patch.text, `"patch":`)+len(`"patch":`):len(patch.text)-2])
	same(t, 0.004, c.do("GET p/model", "").at("measurements/length_batch/accuracy"))
	same(t, "103", machine.do("POST p/readings", "Tag,length\n103,100.02\n").at("pieces/0/serial"))
}

func TestMachinesPostAtOnceAndRepeatAfterARestart(t *testing.T) {
	t.Parallel()
	const machines, posts = 4, 5
	data := t.TempDir()
	c := start(t, server.Config{Data: data})
	machine := machineOf(c)
	send := func(n int) document {
		answer, err := machine.with("Idempotency-Key", fmt.Sprint(n)).try("POST p/readings", postOf(readingOf(fmt.Sprint(n), "collar", 50.04)))
		if err != nil || answer.status != 200 {
			t.Errorf("post %d: %v %s", n, err, answer.text)
		}
		return answer
	}
	var first [machines * posts]document
	var running sync.WaitGroup
	for m := range machines {
		running.Go(func() {
			for n := m * posts; n < (m+1)*posts; n++ {
				first[n] = send(n)
			}
		})
	}
	running.Wait()
	c.do("PATCH p/model", `{"dimensions": {"collar": "50 ±0.01"}}`)
	same(t, first[1].text, send(1).text)
	last := c.do("POST p/rename", `{"from": "dimensions/collar", "to": "shoulder"}`).revision()
	c.stop()

	c = start(t, server.Config{Data: data})
	machine.url = c.url
	same(t, first[7].text, send(7).text)
	reused := machine.with("Idempotency-Key", "7").want(422, "POST p/readings", postOf(readingOf("new", "seat", 20)))
	same(t, "commands.key_reused", reused.at("detail_coded/code"))
	stored, count := c.do("GET p/model", ""), 0
	same(t, fmt.Sprintf(`"%d"`, last), stored.header.Get("ETag"))
	for _, batch := range stored.at("measurements").(map[string]any) { // There are two if midnight has passed.
		count += len(batch.(map[string]any)["serials"].([]any))
	}
	same(t, machines*posts, count)
}
