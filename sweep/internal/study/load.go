package study

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"filtersweep/physics"
	"filtersweep/physics/table"
	"filtersweep/sweep/internal/document"
	"filtersweep/sweep/internal/spell"
)

// Load reads a study in YAML, TOML or JSON. Each of sets is KEY=VALUE, and replaces a parameter
// (cutoff=13GHz, order=[9, 11]) or any other key by its path (passband.to=12GHz,
// stopbands.uplink.rejection=60). The error is Faults.
func Load(path string, sets []string) (*Study, error) {
	l := &loader{Study: &Study{Path: path}}
	settings := newSettings(path, &l.faults)
	data := document.ReadFile(path, document.MaxSize, document.Place{File: path}, "", &l.faults)
	if data == nil || !settings.read(data) || !settings.apply("--set ", sets) {
		return nil, l.faults.Err()
	}
	l.layers = settings.layers
	l.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return l.load(settings.tree())
}

// Single makes a study of one point, named after its family, from KEY=VALUE pairs as Load takes
// them: cutoff=12GHz, passband.from=10.7GHz, stopbands.uplink={at: 14 GHz, rejection: 50 dB}.
// The error is Faults.
func Single(family string, pairs []string) (*Study, error) {
	l := &loader{Study: &Study{}}
	d, err := Family(family)
	if err != nil {
		return nil, Faults{{Key: "family", Message: err.Error()}}
	}
	settings := newSettings("", &l.faults)
	if !settings.apply("", append([]string{"family=" + d.Name}, pairs...)) {
		return nil, l.faults.Err()
	}
	l.layers = settings.layers
	l.Name = d.Name
	s, err := l.load(settings.tree())
	if err == nil && s.Size() != 1 {
		return nil, Faults{{Message: fmt.Sprintf("these values make %d designs: give one value for each key, or put them in a study and run it", s.Size())}}
	}
	return s, err
}

// drawnFamily is that of any copper, which only a geometry file may name.
const drawnFamily = "board"

// Family finds a family by its name in any spelling. The error suggests the nearest.
func Family(name string) (physics.Declaration, error) { return familyAmong(physics.Families(), name) }

func familyAmong(families []physics.Declaration, name string) (physics.Declaration, error) {
	chosen, err := spell.Choose(name, familyChoices(families))
	switch {
	case err == nil:
		return families[slices.IndexFunc(families, func(d physics.Declaration) bool { return d.Name == chosen })], nil
	case spell.Fold(name) == drawnFamily:
		err = errors.New("a board is drawn and not designed: put its copper in a geometry file, and give that to `filtersweep analyze`")
	}
	return physics.Declaration{}, err
}

func familyChoices(families []physics.Declaration) (choices []table.Choice) {
	for _, d := range families {
		choices = append(choices, table.Choice{Name: d.Name})
	}
	return choices
}

// loader builds a Study.
type loader struct {
	reader
	*Study
	parameterKeys *keys           // the family's, with the study's own substrates
	parameters    map[string]axis // those under `parameters`, by key
	groups        []group
	asked         []axis // what the bands ask for, where it is swept
	drawn         []drawn
	single        bool  // it is a geometry file, which sweeps nothing
	auto          bool  // some order is auto
	fixedOrder    bool  // some order in a file of points is not
	readError     error // of the rows to refine
	pointsUnknown bool  // the points could not be read, so any parameter may be among them
}

func (l *loader) warn(format string, args ...any) {
	if w := fmt.Sprintf(format, args...); len(l.Warnings) < 20 && !slices.Contains(l.Warnings, w) {
		l.Warnings = append(l.Warnings, w)
	}
}

func (l *loader) load(root *document.Node) (*Study, error) {
	l.settings = root
	whole := item{Node: root, at: root.Place}
	known := keysOf(topFields...)
	known.elsewhere = func(typed string) string {
		if len(familiesWith(typed)) == 0 {
			return ""
		}
		return "this is a parameter: indent it under parameters"
	}
	l.displaceObjective(root)
	top := l.items(whole, known)
	if name := l.text(top["name"]); name != "" {
		l.Name = name
	}
	hasFamily := l.readFamily(whole, top["family"], physics.Families())
	l.goals.Family = l.Declaration.Name
	l.readGoals(top)
	l.readSample(top["sample"])
	output := l.readOutput(top["output"])
	if !hasFamily {
		return nil, l.faults.Err()
	}

	parameters := top["parameters"]
	if !parameters.given() {
		parameters = item{Node: &document.Node{Kind: document.Map}, at: root.Place, path: "parameters"}
	}
	objectiveItem, objective := l.readObjective(top)
	l.readParameters(parameters)
	if l.refinement != nil {
		l.readRefined(top["points"])
	} else {
		l.readPoints(top["points"])
	}
	if !l.pointsUnknown && !parameters.key.guessed && parameters.Kind == document.Map {
		l.checkRules(parameters)
	}
	l.goals.Given = l.givenKeys()
	l.addSpecAxes(top)
	l.inheritSpec()
	l.checkObjective(objectiveItem, objective)
	l.bindSample(top["sample"])
	l.checkSize(parameters, output["points_per_part"])

	l.Request = l.goals.request()
	var err error
	if l.Designer, err = physics.NewDesigner(l.Request); err != nil {
		l.fault(whole, "%v", err)
		return nil, l.faults.Err()
	}
	if !l.columnsUnknown() {
		l.readConditions(top["where"], top["require"])
		l.readOmit(output["omit"])
	}
	if err := l.faults.Err(); err != nil {
		return nil, err
	}
	l.Orders = l.orders()
	index := l.Designer.Schema().Index
	c := &l.columns
	c.point, c.study, c.status, c.meetsSpec, c.unmet = index("point"), index("study"), index("status"), index("meets_spec"), index("unmet")
	return l.Study, nil
}

// columnsUnknown reports whether a fault hides the points, whose parameters decide which columns there are.
func (l *loader) columnsUnknown() bool { return l.pointsUnknown && len(l.faults) > 0 }

// addSpecAxes adds the swept levels and then the limits to the grid. They follow the parameters, so
// they vary fastest.
func (l *loader) addSpecAxes(top map[string]item) {
	for _, a := range l.asked {
		l.goals.Given = append(l.goals.Given, fieldOf(a.values).Key)
		l.grid.Parameters = append(l.grid.Parameters, a.values)
	}
	for _, one := range l.readLimits(top) {
		l.goals.Limits = append(l.goals.Limits, limit{one.Column, one.Ceiling})
		if one.values != nil {
			l.grid.Parameters = append(l.grid.Parameters, one.values)
		}
	}
}

// readFamily reads a file's family, which is one of some. For a misspelt one it takes the nearest, so that
// the rest of the file can still be checked. It reports whether there is one to go on with.
func (l *loader) readFamily(file, it item, families []physics.Declaration) bool {
	var names []string
	for _, f := range families {
		names = append(names, f.Name)
	}
	if !it.given() {
		file.path = "family"
		l.fault(file, "the family is missing: add `family:` with one of %s", strings.Join(names, ", "))
	}
	name := l.text(it)
	if name == "" {
		return false
	}
	var err error
	l.Declaration, err = familyAmong(families, name)
	if err != nil {
		l.fault(it, "%v", err)
		l.Declaration, err = familyAmong(families, spell.Nearest(name, names))
	}
	return err == nil
}

// familiesWith names the families that have a parameter.
func familiesWith(typed string) (names []string) {
	for _, d := range physics.Families() {
		if keysOf(d.Parameters...).nameOf(typed) != "" {
			names = append(names, d.Name)
		}
	}
	return names
}

// givenKeys lists the parameters that any point gives.
func (l *loader) givenKeys() []string {
	given := maps.Clone(l.parameters)
	for _, g := range l.groups {
		maps.Copy(given, g.axes)
	}
	if l.refinement != nil {
		given[sourcePointField.Name] = axis{}
	}
	return slices.Sorted(maps.Keys(given))
}

func (l *loader) checkSize(parameters, partSize item) {
	size, perPart := l.grid.Len(), l.Output.PointsPerPart
	switch {
	case size > MaxPoints:
		var sizes []string
		for _, a := range l.Axes() {
			if a.Count > 1 {
				sizes = append(sizes, fmt.Sprintf("%s %d", a.Name, a.Count))
			}
		}
		l.fault(parameters, "the grid (%s) is past the limit of 10^12 points: take fewer values, or a sample", strings.Join(sizes, " × "))
	case perPart > 0 && (size+perPart-1)/perPart > MaxParts:
		l.fault(partSize, "%d points in parts of %d are past the limit of 10^6 parts: give at least %d", size, perPart, (size+MaxParts-1)/MaxParts)
	}
}
