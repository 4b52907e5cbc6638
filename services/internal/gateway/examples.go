package gateway

import (
	"encoding/json"
	"io/fs"
	"net/http"
	"path"

	"tolchain/examples"
	"tolchain/model"
)

type example struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	Note string `json:"note"`
}

type exampleList struct {
	Examples []example `json:"examples"`
}

func listExamples(w http.ResponseWriter, _ *http.Request) error {
	var all []example
	for _, id := range examples.IDs() {
		listed := example{ID: id}
		m, err := model.Read(examples.File(id))
		if err != nil {
			return err
		}
		data, _ := m.MarshalJSON()
		if err := json.Unmarshal(data, &listed); err != nil {
			return err
		}
		all = append(all, listed)
	}
	return reply(w, exampleList{all})
}

// exampleInput returns an example of a file to import, such as "idler.step" or "end-play.csv", or nil.
func exampleInput(name string) []byte {
	if path.Ext(name) == ".yaml" {
		return nil
	}
	data, _ := fs.ReadFile(examples.Files(), name)
	return data
}

func getExample(w http.ResponseWriter, r *http.Request) error {
	if input := exampleInput(r.PathValue("name")); input != nil {
		send(w, http.StatusOK, anyBytes, input)
		return nil
	}
	file := examples.File(r.PathValue("name"))
	if file == nil {
		return refuse(http.StatusNotFound, "name", "gateway.no_example", "there is no example %.100q", r.PathValue("name"))
	}
	send(w, http.StatusOK, "application/yaml", file)
	return nil
}
