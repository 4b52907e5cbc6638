package report

func (w *writer) methods() part {
	p := part{Title: w.text("report.methods_and_assumptions", "Methods and assumptions")}
	for _, text := range []struct {
		applies bool
		text    string
	}{
		{true, w.text("report.assumes_independence", "Sizes are independent unless a correlation is listed. A normal size is centred in its tolerance unless it has a shift, and is not cut off at its limits. The reject rates are only as good as these assumptions.")},
		{true, w.text("report.explains_worst_case", "The worst case is the least and the greatest value while every link is within its limits. A value on a limit passes.")},
		{true, w.text("report.explains_rss", "RSS is a first-order estimate at the means. Its range holds all but the allowed rejects of a normal distribution. The margin is the distance from the range of a requirement's method to its nearer limit.")},
		{true, w.text("report.explains_rejects", "A reject rate is exact for a linear chain of normal sizes, and is otherwise found by convolution or by sampling, with its 95 %% interval. It decides a statistical verdict.")},
		{true, w.text("report.explains_yield", "The product yield is the chance that all requirements hold at once. It allows for the sizes that they share.")},
		{len(w.Results.Processes)+len(w.Results.Measurements) > 0, w.text("report.explains_made", "As made, a dimension is the sum of the cuts that make it. If it has been measured, it keeps its declared shape of distribution and takes the measured mean and deviation, and parts measured beyond its limits widen the worst case. Pp and Ppk use the deviation of all parts together. A size that cannot be below zero has a Ppk of its upper limit, and no Pp.")},
		{len(w.Model.IDs("service/links")) > 0, w.text("report.explains_worn", "Worn adds wear, deformation and thermal growth to the sizes as made. Its verdict is that of the whole service life, and its figures are those of the worst moment; the end of the life follows where it differs. The worn yield takes each requirement at its own worst moment. Every unit meets the whole of a range of temperature, unless its link names a distribution.")},
		{len(w.conditions()) > 0, w.text("report.explains_conditions", "A condition is a state that every unit meets. It builds on the sizes as made, and comes after any closing. Each length of a part grows by nominal × expansion × (temperature − 20 °C), and a part is at one temperature throughout. The yield counts a unit as good only if it holds in every condition.")},
		{len(w.closed()) > 0, w.text("report.explains_closing", "Where a requirement is closed at assembly, its figures are those after the closing, and wear acts after that. The shims and the groups are decided from the drawing, and stay the same however parts come out. In sorting, equal numbers of each part are made, and the reject rate is of the assemblies built.")},
		{len(w.geometry().Parts) > 0, w.explainFeatures()},
		{len(w.Results.Frames) > 0, w.text("report.explains_spatial", "A spatial chain is a product of rigid motions. Each frame lies anywhere within its true zone, and parts do not deform.")},
	} {
		if text.applies {
			p.Texts = append(p.Texts, text.text)
		}
	}
	if general := w.typed("defaults/general"); general != "" {
		p.Texts = append(p.Texts, w.text("report.general_tolerance", "A size with no tolerance takes that of %s.", general))
	}
	return p
}
