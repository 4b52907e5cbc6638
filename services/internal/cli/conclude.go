package cli

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"tolchain/internal/entry"
	"tolchain/internal/message"
	"tolchain/model"
	"tolchain/services/internal/figures"
	"tolchain/solver"
)

// conclude prints what could not be solved, section by section in the order of the file, and returns the exit code.
func conclude(cmd *cobra.Command, file string, m *model.Model, results *solver.Results) error {
	entries, sections := maps.Collect(results.Entries()), map[entry.Section]bool{}
	for path := range entries {
		sections[entry.Path(path).Section()] = true
	}
	for _, section := range slices.Sorted(maps.Keys(sections)) {
		for _, id := range m.IDs(string(section)) {
			path := string(section.Path(id))
			for _, fault := range faultsOf(entries[path]) {
				printAt(cmd, file, m.Line(path), path, fault)
			}
		}
	}
	switch results.Verdict {
	case solver.Error:
		return exitFault
	case solver.Fail:
		return exitFails
	}
	return nil
}

// conclusion gives the verdict of a whole model.
func conclusion(results *solver.Results) message.Message {
	if figures.ShownVerdict(results) == solver.None {
		return message.New("cli.no_verdict", "No verdict: no requirement has limits")
	}
	return message.New("cli.verdict", "Verdict: %v", figures.Verdict(results.Verdict))
}

// faultsOf returns the error of an entry, and those of a requirement's other views. The entry may be nil.
func faultsOf(e solver.Entry) (faults []message.Message) {
	if e == nil {
		return nil
	}
	if _, fault := e.Standing(); fault != "" {
		faults = append(faults, message.OfText(fault, codedError(e)))
	}
	r, ok := e.(*solver.Requirement)
	if !ok {
		return faults
	}
	if made := r.Made; made != nil && made.Error != "" {
		faults = append(faults, message.New("cli.fault_as_made", "as made, %v", message.OfText(made.Error, made.ErrorCoded)))
	}
	if worn := figures.AtPeak(r.Worn); worn != nil && worn.Error != "" {
		faults = append(faults, message.New("cli.fault_when_worn", "when worn, %v", message.OfText(worn.Error, worn.ErrorCoded)))
	}
	for _, name := range sortedKeys(r.Conditions) {
		if in := r.Conditions[name]; in.Error != "" {
			faults = append(faults, message.New("cli.fault_in_condition", "in %s, %v", name, message.OfText(in.Error, in.ErrorCoded)))
		}
	}
	return faults
}

// codedError returns the twin of an entry's error, which every section has under one name in the results document.
func codedError(e solver.Entry) *message.Message {
	var fields struct {
		ErrorCoded *message.Message `json:"error_coded"`
	}
	data, _ := json.Marshal(e) // If this fails there is no twin, and the English is shown.
	_ = json.Unmarshal(data, &fields)
	return fields.ErrorCoded
}
