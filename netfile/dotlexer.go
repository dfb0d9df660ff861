package netfile

import (
	"strings"
)

// A dotToken is a name, or else a keyword or punctuation. The zero token is the
// end of the file.
type dotToken struct {
	text string
	name bool
	line int
}

// A dotLexer holds the current token of a DOT file. After an error it stays at the end.
type dotLexer struct {
	dotToken
	rest   string
	atLine int
	err    error
}

func newDOTLexer(text string) *dotLexer {
	l := &dotLexer{rest: text, atLine: 1}
	l.advance()
	return l
}

func (l *dotLexer) is(symbol string) bool { return !l.name && l.text == symbol }

// accept passes over the current token if it is the given keyword or punctuation.
func (l *dotLexer) accept(symbol string) bool {
	found := l.is(symbol)
	if found {
		l.advance()
	}
	return found
}

func (l *dotLexer) fail(format string, args ...any) {
	if l.err == nil {
		l.err = errorAt(l.line, format, args...)
	}
	l.text, l.name, l.rest = "", false, ""
}

func (l *dotLexer) unexpected(wanted string) {
	if l.is("") {
		l.fail("expected %s, but the file ends", wanted)
	} else {
		l.fail("expected %s, but found %s", wanted, quote(l.text))
	}
}

func (l *dotLexer) take(length int) string {
	text := l.rest[:length]
	l.rest, l.atLine = l.rest[length:], l.atLine+strings.Count(text, "\n")
	return text
}

func (l *dotLexer) skipSpace() {
	for l.rest != "" {
		switch {
		case l.rest[0] <= ' ':
			l.take(1)
		case l.rest[0] == '#' || strings.HasPrefix(l.rest, "//"):
			comment, _, _ := strings.Cut(l.rest, "\n")
			l.take(len(comment))
		case strings.HasPrefix(l.rest, "/*"):
			comment, _, _ := strings.Cut(l.rest[2:], "*/")
			l.take(min(len(comment)+4, len(l.rest)))
		default:
			return
		}
	}
}

func isDOTLetter(c byte) bool {
	return c == '_' || c == '.' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

func (l *dotLexer) advance() {
	l.skipSpace()
	l.dotToken = dotToken{line: l.atLine}
	switch {
	case l.rest == "":
	case strings.HasPrefix(l.rest, "--") || strings.HasPrefix(l.rest, "->"):
		l.text = l.take(2)
	case l.rest[0] == '"':
		l.readQuoted()
	case l.rest[0] == '<':
		l.readHTML()
	case isDOTLetter(l.rest[0]) || l.rest[0] == '-' && len(l.rest) > 1 && l.rest[1] <= '9' && isDOTLetter(l.rest[1]):
		l.readWord()
	default:
		l.text = l.take(1)
	}
}

// readWord also takes the exponent of a number, as programs write it without quotes.
func (l *dotLexer) readWord() {
	text, length := l.rest, 1
	for length < len(text) && (isDOTLetter(text[length]) ||
		text[0] <= '9' && text[length-1]|0x20 == 'e' && (text[length] == '-' || text[length] == '+') &&
			length+1 < len(text) && text[length+1]-'0' <= 9) {
		length++
	}
	l.text, l.name = l.take(length), true
	if length >= 4 && length <= 8 {
		if lower := strings.ToLower(l.text); isOneOf(lower, "node edge graph digraph subgraph strict") {
			l.text, l.name = lower, false
		}
	}
}

// readQuoted reads strings joined by +. As in Graphviz, \" is a quote, a
// backslash continues a line, and any other backslash stays.
func (l *dotLexer) readQuoted() {
	var text strings.Builder
	for more := true; more; {
		i := 1
		for ; i < len(l.rest) && l.rest[i] != '"'; i++ {
			switch pair := l.rest[i:min(i+2, len(l.rest))]; pair {
			case `\"`:
				text.WriteByte('"')
				i++
			case `\\`:
				text.WriteString(pair)
				i++
			case "\\\n":
				i++
			default:
				text.WriteByte(pair[0])
			}
		}
		if i >= len(l.rest) {
			l.fail("a quote is not closed")
			return
		}
		l.take(i + 1)
		l.skipSpace()
		if more = strings.HasPrefix(l.rest, "+"); more {
			l.take(1)
			if l.skipSpace(); !strings.HasPrefix(l.rest, `"`) {
				l.fail("expected a quoted string after +")
				return
			}
		}
	}
	l.text, l.name = text.String(), true
}

func (l *dotLexer) readHTML() {
	depth := 0
	for i := range len(l.rest) {
		switch l.rest[i] {
		case '<':
			depth++
		case '>':
			if depth--; depth == 0 {
				l.text, l.name = l.take(i + 1)[1:i], true
				return
			}
		}
	}
	l.fail("a < is not closed")
}
