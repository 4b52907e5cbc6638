package gateway

import (
	"encoding/json"
	"net/http"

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

func getExample(w http.ResponseWriter, r *http.Request) error {
	if input := examples.Input(r.PathValue("name")); input != nil {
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
