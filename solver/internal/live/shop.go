package live

import (
	"tolchain/internal/entry"
	"tolchain/solver/internal/result"
	"tolchain/solver/internal/shop"
)

// wearSection holds the rates that are fitted to strip-downs, by their service links.
const wearSection entry.Section = "wear"

// followShop takes in the results of what the shop has worked out again.
func (l *Live) followShop(renewed shop.Renewal) {
	follow(l, entry.Processes, renewed.Plans, l.shop.Plans, l.shop.ResultOf)
	follow(l, entry.Measurements, renewed.Measured, l.shop.Measured, (*shop.Measured).Result)
	follow(l, wearSection, renewed.Rates, l.shop.Rates, func(fit *result.WearFit) *result.WearFit { return fit })
}

// follow gives some entries of a section the results of what the shop has under their ids, and removes those that it lacks.
func follow[T any, E result.Entry](l *Live, name entry.Section, ids []string, solved map[string]*T, resultOf func(*T) E) {
	for _, id := range ids {
		if found := solved[id]; found != nil {
			l.put(name, id, resultOf(found))
		} else {
			l.put(name, id, nil)
		}
	}
}
