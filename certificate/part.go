package certificate

import "github.com/qmax-solver/qmax/network"

// Bound checks a proof on an integer form with that many nodes, and returns its
// bound in units, for partitions into at most maxCommunities, or any number if
// that is 0. It serves those who solve many parts of one objective, and want each
// checked but no file. The form is trusted: it must come from
// [network.Objective.IntegerForm], or be the restriction of one to some nodes.
func (p Proof) Bound(form *network.IntegerForm, nodes, maxCommunities int) (int64, error) {
	root := newProblem(nodes, form)
	return p.bound(state{exact: root, relaxed: root, grid: form.Grid, maxCommunities: maxCommunities})
}
