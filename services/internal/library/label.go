package library

import (
	"fmt"
	"strconv"
	"strings"

	"tolchain/services/internal/team"
)

// The letters of revisions. The Latin ones lack I, O, Q, S, X and Z, which can be taken for digits.
var alphabets = [][]rune{[]rune("ABCDEFGHJKLMNPRTUVWY"), []rune("АБВГДЕЖИКЛМНПРСТУФЦШЭЮЯ")}

// NextLabel returns a label that an item, which may be nil, has not used: A, then B, or 2 after 1.
func NextLabel(item *team.Item) string {
	if item == nil {
		return "A"
	}
	label := item.Latest().Label
	for item.Labelled(label) != nil {
		label = following(label)
	}
	return label
}

func following(label string) string {
	stem := strings.TrimRight(label, "0123456789")
	if number, err := strconv.Atoi(label[len(stem):]); err == nil {
		return fmt.Sprintf("%s%0*d", stem, len(label)-len(stem), number+1)
	}
	if letters := []rune(label); len(letters) == 1 {
		for _, alphabet := range alphabets {
			for _, next := range alphabet {
				if alphabet[0] <= letters[0] && letters[0] < next {
					return string(next)
				}
			}
		}
	}
	return label + ".1"
}
