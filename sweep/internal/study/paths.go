package study

import (
	"slices"

	"filtersweep/physics"
	"filtersweep/physics/table"
)

// SpecKeys lists the keys that say what a family's filters must do, by their whole paths, such as
// passband.return_loss and at_least.min_gap_mm. In a stopband's keys, <name> stands for the user's name.
func SpecKeys(d physics.Declaration) (all []*table.Field) {
	add := func(section string, fields []*table.Field) {
		for _, f := range fields {
			c := *f
			c.Key = section + "." + f.Key
			all = append(all, &c)
		}
	}
	all = append(objectiveKeys(d), extendsField)
	add("stopbands.<name>", slices.DeleteFunc(slices.Clone(stopbandKeys.fields), func(f *table.Field) bool {
		return f.Key == "name" || (f.Key == "modes" && !hasParameter(d, "waveguide"))
	}))
	add("passband", passbandKeys.fields)
	if physics.TakesTemperature(d) {
		add("temperature", temperatureKeys.fields)
	}
	request := physics.Request{Family: d.Name, Passband: physics.Passband{ReportDelay: true}}
	for _, f := range d.Parameters {
		request.Given = append(request.Given, f.Key)
	}
	designer, err := physics.NewDesigner(request)
	if err != nil {
		return all
	}
	results := numericResults(designer)
	for i, f := range results {
		results[i] = &table.Field{Name: f.Name, Key: f.Name, Kind: f.Kind, Unit: f.Unit, Doc: f.Doc}
	}
	add("at_least", results)
	add("at_most", results)
	return all
}
