package commands_test

import (
	"strings"
	"testing"

	"tolchain/events"
	"tolchain/model"
	"tolchain/services/internal/broker/brokertest"
	"tolchain/services/internal/commands"
	"tolchain/services/internal/sharing"
	"tolchain/services/internal/team"
)

func TestPinnedEntriesAreLocked(t *testing.T) {
	f, designer := setUp(t), team.Actor{Name: "designer"}
	washer := func(size string) *sharing.Item {
		source := brokertest.Must(model.Read([]byte("tolchain: 1\ndimensions: {t: {size: " + size + ", part: washer}}")))
		return brokertest.Must(sharing.Extract(source, "parts/washer"))
	}
	present := func() (*model.Model, string) {
		_, file := f.log("p")
		return brokertest.Must(model.Read([]byte(file))), file
	}
	merging := func(edits []model.Edit, err error) commands.Command {
		return commands.Command{Project: "p", Actor: designer, Op: commands.Merge, Events: events.Of(brokertest.Must(edits, err))}
	}
	m, _ := present()
	f.stores(2, merging(sharing.Use(m, washer("2 ±0.1"), sharing.Source{Project: "stock"}, "")))

	m, file := present()
	for name, c := range map[string]commands.Command{
		"a patch": resize("designer", "t", "2 ±0.2"),
		"a file":  {Project: "p", Actor: designer, Op: commands.Put, Body: []byte(strings.Replace(file, "2 ±0.1", "2 ±0.2", 1))},
		"events":  merging(m.Patch([]byte(`{"dimensions": {"t": null}}`))),
	} {
		if a := f.send(c); a.Refusal != commands.Malformed || !strings.Contains(a.Problems.Error(), "belongs to the pin washer") {
			t.Errorf("%s: got %+v", name, a)
		}
	}

	f.stores(3, commands.Command{Project: "p", Actor: designer, Op: commands.Rename, From: "dimensions/t", To: "thickness"})
	m, _ = present()
	f.stores(4, merging(sharing.Update(m, "washer", washer("2 ±0.05"), sharing.Source{Project: "stock"}, nil)))
	m, _ = present()
	f.stores(5, merging(sharing.Detach(m, "washer")))
	f.stores(6, resize("designer", "thickness", "2 ±0.2"))
}
