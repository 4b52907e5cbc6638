package control

// BonusFrom returns the limit of a feature's size from which its bonus counts, and the direction in which the bonus grows. The bonus
// is sign·(size - limit). A hole has its maximum material at its least size, and a pin at its greatest.
func BonusFrom(least, greatest float64, internal, atMaximum bool) (limit, sign float64) {
	if internal == atMaximum {
		return least, 1
	}
	return greatest, -1
}
