package report

import (
	"tolchain/internal/message"
	"tolchain/services/internal/figures"
)

// addElement gives the part of a fit, a gear pair or a bearing its working in each view.
func (w *writer) addElement(p *part, views []view) {
	for _, v := range views {
		if facts := figures.ElementFacts(v.Requirement); facts != nil {
			p.Texts = append(p.Texts, capital(v.fullTitle())+": "+w.signed(w.say(message.Join("; ", facts...)))+".")
		}
	}
}
