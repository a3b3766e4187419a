package document

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"filtersweep/sweep/internal/spell"
)

func (p *parser) yaml() *Node {
	root := &Node{Place: p.at(1)}
	decoder := yaml.NewDecoder(bytes.NewReader(p.text))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return root
		} else if err != nil {
			p.explainYAML(err)
			return nil
		}
		c := converter{parser: p, anchors: map[*yaml.Node]*Node{}}
		n := c.convert(document.Content[0], 0)
		switch {
		case c.failed:
			return nil
		case root.Kind == Empty:
			root = n
		case n.Kind != Empty:
			p.faults.Add(p.at(document.Line), "", "a second document starts here: delete the ---, or put it in a file of its own")
			return root
		}
	}
}

var (
	yamlError  = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	tabIndent  = regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`)
	tightColon = regexp.MustCompile(`(?m)^[ -]*[\pL_][\pL\d_ -]*(:[^\s]|=)`)
	unitOnList = regexp.MustCompile(`(?m)^[^#"'\n]*: +\[[^\]\n]*\] *[\pL%°]`)
	aliasError = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
)

// explainYAML names the likely cause of a syntax error. The parser's line is often that of the
// enclosing block, so the usual slips are looked for in the text.
func (p *parser) explainYAML(err error) {
	line, reason, lines := 1, err.Error(), linesOf(p.text)
	if m := yamlError.FindStringSubmatch(reason); m != nil {
		reason = reason[len(m[0]):]
		if m[1] != "" {
			line, _ = strconv.Atoi(m[1])
		}
	}
	if m := aliasError.FindStringSubmatch(reason); m != nil {
		line = lines.at(bytes.Index(p.text, []byte("*"+m[1])))
	}
	if strings.Contains(reason, "exceeded max depth") {
		p.tooDeep(line)
		return
	}
	tabs, colons := tabIndent.FindAllIndex(p.text, mostFaults), tightColon.FindAllIndex(p.text, mostFaults)
	for _, m := range tabs {
		p.faults.Add(p.at(lines.at(m[0])), "", "the line is indented with a tab, which YAML forbids: indent with spaces")
	}
	for _, m := range colons {
		key := strings.Trim(string(p.text[m[0]:m[0]+bytes.IndexAny(p.text[m[0]:], ":=")]), " -")
		p.faults.Add(p.at(lines.at(m[0])), key, "a key needs a colon and a space after it: write %s: VALUE", key)
	}
	if tabs != nil || colons != nil {
		return
	}
	if m := unitOnList.FindIndex(p.text); m != nil {
		p.faults.Add(p.at(lines.at(m[0])), "", "a unit cannot follow a list: give it in each value, as in [1 mm, 2 mm], or in the key")
		return
	}
	remedy := "check the indents, close each bracket and quote, and put text that has : # [ or { in quotes"
	p.faults.Add(p.at(p.firstLineWith(reason, line, lines)), "", "this is not valid YAML (%s): %s", reason, remedy)
}

// firstLineWith finds the line, from the parser's on, at which a text cut short has the same error.
func (p *parser) firstLineWith(reason string, line int, ends lines) int {
	const longest = 1 << 17 // each try parses the text again
	if len(p.text) > longest || line > len(ends) {
		return line
	}
	return line + sort.Search(len(ends)-line+1, func(i int) bool {
		err := yaml.Unmarshal(p.text[:ends[line-1+i]+1], new(yaml.Node))
		return err != nil && strings.HasSuffix(err.Error(), reason)
	})
}

// converter makes a Node of each yaml.Node once, so an alias costs nothing until it is walked.
type converter struct {
	*parser
	anchors map[*yaml.Node]*Node
	merged  int // the bytes of the keys that << has copied
	failed  bool
}

func (c *converter) convert(y *yaml.Node, depth int) *Node {
	n := &Node{Place: c.at(y.Line)}
	if y.Kind == yaml.AliasNode {
		if anchored, ok := c.anchors[y.Alias]; ok {
			return anchored
		}
		depth = maxDepth + 1 // its anchor is not finished, so it holds itself
	}
	if depth > maxDepth && !c.failed {
		c.failed = true
		c.tooDeep(y.Line)
	}
	if c.failed {
		return n
	}
	if y.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(y.Tag, "!!") {
		c.faults.Add(n.Place, "", "YAML takes %s for a tag: put the value in quotes", spell.Quote(y.Tag))
	}
	switch y.Kind {
	case yaml.SequenceNode:
		n.Kind, n.Items = List, make([]*Node, len(y.Content))
		for i, item := range y.Content {
			n.Items[i] = c.convert(item, depth+1)
			if i > 0 && glued(y.Content[i-1], item) {
				n.Items[i].Glued = true
			}
		}
	case yaml.MappingNode:
		n.Kind, n.Entries = Map, c.entries(y.Content, depth+1)
	default:
		if y.Tag != "!!null" {
			n = scalar(n.Place, unquote(y))
		}
	}
	if y.Anchor != "" {
		c.anchors[y] = n
	}
	return n
}

// unquote takes off the curly quotes of a word processor, which YAML keeps as text.
func unquote(y *yaml.Node) string {
	for _, quotes := range [][2]string{{"“", "”"}, {"‘", "’"}, {"„", "“"}} {
		inner, opens := strings.CutPrefix(y.Value, quotes[0])
		inner, closes := strings.CutSuffix(inner, quotes[1])
		if y.Style == 0 && opens && closes && !strings.Contains(inner, quotes[1]) {
			return inner
		}
	}
	return y.Value
}

// glued reports whether only a comma stands between the digits of two plain values.
func glued(a, b *yaml.Node) bool {
	digit := func(c byte) bool { return '0' <= c && c <= '9' }
	return a.Kind == yaml.ScalarNode && b.Kind == yaml.ScalarNode && a.Style == 0 && b.Style == 0 &&
		a.Value != "" && b.Value != "" && digit(a.Value[len(a.Value)-1]) && digit(b.Value[0]) &&
		a.Line == b.Line && a.Column+utf8.RuneCountInString(a.Value)+1 == b.Column
}

// entries converts keys and values in turn. It mends two slips inside braces that YAML reads as
// keys with no value, and that can mean only one thing: {from:1} and {from: 1,5 GHz}.
func (c *converter) entries(content []*yaml.Node, depth int) (entries []Entry) {
	var merges []*Node
	var last *yaml.Node // the text that ends the entry before
	for i := 0; i+1 < len(content); i += 2 {
		k, v := content[i], content[i+1]
		key, value := c.convert(k, depth), c.convert(v, depth)
		e := Entry{c.at(k.Line), key.Text, value}
		bare := v.Kind == yaml.ScalarNode && v.Value == "" && v.Style == 0
		name, text, tight := strings.Cut(k.Value, ":")
		switch {
		case k.Tag == "!!merge":
			merges, v = append(append(merges, value), value.Items...), nil
		case key.Kind == List || key.Kind == Map:
			c.faults.Add(e.Place, "", "a list or a map stands where a key should: look for a doubled bracket or a missing key")
			v = nil
		case bare && last != nil && glued(last, k):
			before := &entries[len(entries)-1]
			before.Value, v = scalar(before.Value.Place, before.Value.Text+","+k.Value), nil
		case bare && tight:
			entries, v = append(entries, Entry{e.Place, name, scalar(e.Place, text)}), k
		default:
			entries = append(entries, e)
		}
		last = v
	}
	return c.merge(entries, merges)
}

// merge adds the entries of YAML's << key that the map does not give itself.
func (c *converter) merge(entries []Entry, sources []*Node) []Entry {
	if sources == nil {
		return entries
	}
	has := map[string]bool{}
	for _, e := range entries {
		has[spell.Fold(e.Key)] = true
	}
	for _, source := range sources {
		if source.Kind == Scalar {
			c.faults.Add(source.Place, "<<", "only a map can be merged: give an alias of one, as in <<: *base")
		}
		for _, e := range source.Entries {
			c.merged += 1 + len(e.Key)
		}
		if c.merged++; c.merged > maxAlias && !c.failed {
			c.tooAliased(source.Place, "<<")
			c.failed = true
		}
		if c.failed {
			return nil
		}
		for _, e := range source.Entries {
			if folded := spell.Fold(e.Key); !has[folded] {
				has[folded], entries = true, append(entries, e)
			}
		}
	}
	return entries
}

// YAML writes a tree so that Parse reads the same one back.
func (n *Node) YAML() ([]byte, error) {
	var b bytes.Buffer
	encoder := yaml.NewEncoder(&b)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(n.toYAML(0)), encoder.Close())
	return b.Bytes(), err
}

func (n *Node) toYAML(depth int) *yaml.Node {
	y := &yaml.Node{}
	if depth >= 2 {
		y.Style = yaml.FlowStyle
	}
	switch n.Kind {
	case Empty:
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Value: "null"}
	case Scalar:
		return textToYAML(n.Text)
	case List:
		y.Kind = yaml.SequenceNode
		for _, item := range n.Items {
			y.Content = append(y.Content, item.toYAML(depth+1))
		}
	case Map:
		y.Kind = yaml.MappingNode
		for _, e := range n.Entries {
			y.Content = append(y.Content, textToYAML(e.Key), e.Value.toYAML(depth+1))
		}
	}
	return y
}

var plainText = regexp.MustCompile(`^[\w.][\w ./+-]*$`)

func textToYAML(text string) *yaml.Node {
	y := &yaml.Node{Kind: yaml.ScalarNode, Value: text}
	if !plainText.MatchString(text) || strings.EqualFold(text, "null") {
		y.Style = yaml.DoubleQuotedStyle
	}
	return y
}
