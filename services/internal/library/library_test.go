package library

import (
	"fmt"
	"slices"
	"testing"

	"tolchain/services/internal/team"
)

func itemWith(labels ...string) *team.Item {
	item := &team.Item{Number: 1, Kind: team.PartItem}
	for _, label := range labels {
		item.Revisions = append(item.Revisions, &team.ItemRevision{Label: label, Name: "Ball bearing", PartNumber: "6205", Digest: "of " + label})
	}
	return item
}

func TestTheNextLabel(t *testing.T) {
	for want, used := range map[string][]string{
		"B": {"A"}, "J": {"H"}, "C": {"b", "A"}, "Y.1": {"Y"}, "10": {"9"}, "02": {"01"}, "P2": {"P1"}, "Б": {"А"}, "draft.1": {"draft"},
	} {
		if got := NextLabel(itemWith(used...)); got != want {
			t.Errorf("after %v: got %s, want %s", used, got, want)
		}
	}
}

func TestOnlyPublishedContentMakesAUser(t *testing.T) {
	source := &team.State{}
	source.Items = []*team.Item{itemWith("A", "B")}
	key := Key{"source", 1}
	projects := map[string]*Project{"source": {ID: "source", Team: source}}
	for id, pins := range map[string][]Pin{
		"both":          {{ID: "front", Key: key, Label: "A", Digest: "of A"}, {ID: "rear", Key: key, Label: "B", Digest: "of B"}},
		"other content": {{Key: key, Label: "A", Digest: "of B"}},
		"other label":   {{Key: key, Label: "C", Digest: "of C"}},
		"other item":    {{Key: Key{"source", 2}, Label: "A", Digest: "of A"}},
	} {
		projects[id] = &Project{ID: id, Team: &team.State{}, Pins: pins}
	}
	item := catalogOf(projects).Item(key)
	if len(item.Users) != 1 || item.Users[0].ID != "both" || len(item.Users[0].Pins) != 2 {
		t.Fatalf("the users are %+v", item.Users)
	}
	if pins := item.Users[0].Pins; !slices.Equal(item.Before("B", pins), pins[:1]) {
		t.Errorf("the pins before B are %v", item.Before("B", pins))
	}
}

func TestATextMatchesByEachOfItsWords(t *testing.T) {
	item := &Item{Item: itemWith("A"), Project: "source"}
	for text, want := range map[string]bool{"": true, "6205 BALL": true, "sour": true, "ball 6206": false} {
		if item.Matches(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

// The catalog is made anew after each change of a project that publishes or uses an item. Here each of 1,000 projects uses 10 of 200 items.
func BenchmarkCatalog(b *testing.B) {
	projects := map[string]*Project{}
	for i := range 1000 {
		p := &Project{ID: fmt.Sprint("p", i), Team: &team.State{}}
		if i < 200 {
			p.Team.Items = []*team.Item{itemWith("A")}
		}
		for j := range 10 {
			p.Pins = append(p.Pins, Pin{Key: Key{fmt.Sprint("p", (i+7*j)%200), 1}, Label: "A", Digest: "of A"})
		}
		projects[p.ID] = p
	}
	for b.Loop() {
		catalogOf(projects)
	}
}
