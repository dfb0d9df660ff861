package report

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// shellLine returns the line for which a POSIX shell runs exactly these words.
func shellLine(words []string) string {
	quoted := make([]string, len(words))
	for k, word := range words {
		quoted[k] = shellWord(word)
	}
	return strings.Join(quoted, " ")
}

func shellWord(word string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_./:,+%=", r)
	}
	if word != "" && word[0] != '=' && !strings.ContainsFunc(word, special) {
		return word
	}
	if utf8.ValidString(word) && !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return "'" + strings.ReplaceAll(word, "'", `'"'"'`) + "'"
	}
	// Neither a page nor the clipboard keeps such bytes, so they are spelt out. No
	// quote is left inside, which keeps the word whole in a shell without $'…' too.
	var b strings.Builder
	for _, c := range []byte(word) {
		if c < ' ' || c > '~' || c == '\'' || c == '\\' {
			fmt.Fprintf(&b, `\%03o`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return "$'" + b.String() + "'"
}
