package sweep

import (
	"fmt"
	"slices"

	"filtersweep/configs"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/manual"
	"filtersweep/sweep/internal/study"
)

// Starter is a commented study of a family, to start from. The family's name may be in any case.
func Starter(family string) ([]byte, error) {
	d, err := study.Family(family)
	if err != nil {
		return nil, fmt.Errorf("the family %w", err)
	}
	return configs.Studies.ReadFile(d.Name + ".yaml")
}

// DescribeFamily lists a family's parameters and columns or, for "", the families. It is text for
// a person: a program reads physics.Families.
func DescribeFamily(family string) (string, error) {
	if family == "" {
		return manual.Families(), nil
	}
	d, err := study.Family(family)
	if err != nil {
		return "", fmt.Errorf("the family %w", err)
	}
	return manual.Family(d)
}

// Keys lists what KEY=VALUE may set for a family, for a shell's completion: its parameters, and the
// keys of the spec by their paths, with <name> for a stopband's name. A key that has several forms has
// a field for each.
func Keys(family string) ([]*table.Field, error) {
	d, err := study.Family(family)
	if err != nil {
		return nil, fmt.Errorf("the family %w", err)
	}
	return slices.Concat(d.Parameters, study.SpecKeys(d)), nil
}

// DescribeCatalog lists the guides, substrates and metals that have names, as text for a person.
func DescribeCatalog() string { return manual.Catalog() }

// JSONSchema is the JSON Schema of a study, for editors.
func JSONSchema() ([]byte, error) { return manual.Schema() }
