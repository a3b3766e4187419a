package study

import (
	"filtersweep/internal/bands"
	"filtersweep/physics/table"
	"filtersweep/physics/unit"
	"filtersweep/sweep/internal/grid"
)

// Compressions are the values of Output.Compression.
var Compressions = []string{"zstd", "snappy", "gzip", "lz4", "none"}

var (
	frequencies  = table.Limits{Min: 1e-12, Max: 1e6}
	fromDC       = table.Limits{Max: frequencies.Max}
	temperatures = table.Limits{Min: -273.15, Max: 1000, Open: true}
	losses       = table.Limits{Max: 1000, Open: true}
)

// The keys of a study and of its sections. The reader, the JSON Schema and the reference come from them.
var (
	topFields = []*table.Field{
		word("name", "the study's name; by default the file's, without its ending"),
		extendsField,
		word("family", "the kind of filter"),
		nested("parameters", "each a value, a list or a range; every combination is a point"),
		nested("points", "parameters that vary together: a list of maps, or the path of a CSV, Parquet or Arrow file, relative to the study"),
		nested("sample", "draws every continuous range that has no step or count"),
		word("where", "a condition on the input columns; a point that fails it is not computed"),
		nested("passband", "what the filter must pass, where it is designed with margin"),
		nested("stopbands", "bands whose least attenuation is measured, and may be required"),
		nested("temperature", "for a guide or a coax, the range that it serves in; the actual figures are the worst of both ends and 20 °C"),
		nested("at_least", "floors on numeric results, each a value, a list or a range; each gives the column floor_<column>"),
		nested("at_most", "ceilings on numeric results, each a value, a list or a range; each gives the column ceiling_<column>"),
		objectiveKey(false, anyObjective),
		objectiveKey(true, anyObjective),
		nested("require", "conditions on any columns; each must hold for meets_spec"),
		nested("substrates", "your own substrates, usable by name"),
		nested("traces", "stores the response in each row"),
		nested("output", "where and how the rows are written"),
		word("$schema", "the JSON Schema that an editor checks this file against"),
	}
	studyKeys = keysOf(topFields...).names

	extendsField = word(extendsKey, "the path of another study, relative to this one, that this one is laid over")
	labelField   = word("label", "a name for the point, carried into its rows")

	rangeKeys = keysOf(
		nested("from", "the first value"),
		nested("to", "the last value; with a step, it is included if a step lands on it"),
		nested("step", "the distance between values; 1 by default for whole numbers"),
		whole("count", 1, MaxPoints, "the number of values, both ends among them"),
		word("scale", "log gives the values a constant ratio; it needs a count or a sample", "linear", "log"),
	)
	sampleKeys = keysOf(
		whole("count", 1, MaxPoints, "the number of draws"),
		word("method", "how the draws are spread; halton by default", grid.Halton, grid.Latin, grid.Random),
		whole("seed", 0, 1<<53-1, "picks another set of draws; 0 by default"),
	)
	passbandKeys = keysOf(
		quantity("from", unit.GHz, fromDC, "the lower edge; by default the design's own"),
		quantity("to", unit.GHz, frequencies, "the upper edge; by default the design's own"),
		quantity("return_loss", unit.DB, losses, "the least actual return loss: a value, a list or a range; by default the design's own, judged without loss"),
		quantity("insertion_loss", unit.DB, losses, "the most insertion loss; no limit by default"),
		quantity("group_delay_variation", unit.NS, table.Limits{Max: 1e12, Open: true}, "the most that the group delay may vary, peak to peak"),
		word("group_delay_variation", "report gives its column, and no limit", "report"),
	)
	stopbandKeys = keysOf(
		word("name", "lower-case letters, digits and underscores, from a letter; it names the column <name>_rejection_db"),
		quantity("from", unit.GHz, frequencies, "the lower edge"),
		quantity("to", unit.GHz, frequencies, "the upper edge"),
		quantity("at", unit.GHz, frequencies, "one frequency, in place of from and to"),
		quantity("rejection", unit.DB, losses, "the least actual attenuation that meets the spec: a value, a list or a range; without it the band is only measured"),
		nested("modes", "in a guide, the modes to take the least over: propagating for every mode that the port carries, all for every TEm0, or a list such as [TE20, TE01, TM11]"),
	)
	temperatureKeys = keysOf(
		quantity("from", unit.Celsius, temperatures, "the coldest"),
		quantity("to", unit.Celsius, temperatures, "the hottest"),
	)
	substrateKeys = keysOf(
		word("name", "what the substrate parameter calls it; it hides the catalogue's of the same name"),
		quantity("permittivity", unit.None, table.Limits{Min: 1, Max: 1e4}, "the relative permittivity"),
		quantity("loss_tangent", unit.None, table.Limits{Max: 1}, "the loss tangent; 0 by default"),
	)
	traceKeys = keysOf(
		quantity("from", unit.GHz, fromDC, "the first frequency"),
		quantity("to", unit.GHz, frequencies, "the last frequency"),
		whole("count", 1, bands.MaxFrequencies, "the number of frequencies"),
	)
	outputKeys = keysOf(
		word("path", "a directory, a file that ends in .parquet, .arrow or .csv, or - for an Arrow stream; results/<name> by default"),
		word("format", "the format of a directory's parts; parquet by default", "parquet", "arrow"),
		word("compression", "the compression of the files", Compressions...),
		whole("points_per_part", 1, MaxPoints, "the points in each part; by default it follows from the study's size"),
		word("keep", "which rows are written; all by default", KeepAll, KeepOK, KeepMeetsSpec),
		nested("omit", "columns to leave out"),
	)
)

// Section is the keys of one map in a study. A field whose Kind is Null holds more than one value.
type Section struct {
	Name   string // "" for the top of the file, "range" for a range, else its key there
	Fields []*table.Field
}

// Sections lists the keys of a study, all but the families' parameters.
func Sections() []Section {
	return []Section{
		{"", topFields},
		{"range", rangeKeys.fields},
		{"sample", sampleKeys.fields},
		{"passband", passbandKeys.fields},
		{"stopbands", stopbandKeys.fields},
		{"temperature", temperatureKeys.fields},
		{"substrates", substrateKeys.fields},
		{"traces", traceKeys.fields},
		{"output", outputKeys.fields},
	}
}
