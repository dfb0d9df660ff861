package bounds

import (
	"context"
	"slices"
	"time"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/internal/flow"
	"github.com/qmax-solver/qmax/network"
)

// Flow returns the bound of a multicommodity flow (see [certificate.Flow]), which
// approaches that of the triangle LP and, with stars, passes it. Memory is linear
// in the links. It runs until the bound stalls, or until the context ends; it
// leaves the time before a deadline that making the certificate will take.
func Flow(ctx context.Context, o *network.Objective, opts Options) (*certificate.Certificate, error) {
	started := time.Now()
	t, err := newTask(o, opts)
	if err != nil {
		return nil, err
	}
	merges := t.reduce(ctx)
	var proof certificate.Proof
	if ctx.Err() == nil && !t.closeEnough() {
		engine := flow.New(t.problem, t.Seed, t.Threads)
		// The certificate repeats the steps so far, but not the passes.
		passes, cancel := sparing(ctx, time.Since(started))
		defer cancel()
		for !engine.Stalled() && !t.closeEnough() {
			if err := engine.Pass(passes); passes.Err() != nil {
				break
			} else if err != nil {
				return nil, err
			}
			t.report(engine.Bound())
		}
		proof = engine.Proof()
	}
	for _, merge := range slices.Backward(merges) {
		merge.Then, proof = proof, certificate.Proof{Rule: merge}
	}
	return t.certify(proof)
}

// reduce contracts leaves, twins and the like, for as long as that pays. It returns
// the rules that justify it, in order.
func (t *task) reduce(ctx context.Context) (merges []*certificate.Merge) {
	for ctx.Err() == nil {
		merge, group := t.problem.Reduce()
		if merge == nil || 200*(len(merge.Followers)+len(merge.Twins)) < t.problem.Nodes() {
			break
		}
		merges, t.problem = append(merges, merge), t.problem.Contract(group, nil)
		t.report(t.problem.TrivialBound())
	}
	return merges
}
