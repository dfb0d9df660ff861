package pairlp

import "slices"

// A Point gives each pair a y between 0 and 1, and stores those above 0.
type Point struct {
	start []int32
	nodes []int32
	y     []float32
}

// Together returns the nodes whose y with i is above 0, and those y.
func (p *Point) Together(i int32) (nodes []int32, y []float32) {
	from, to := p.start[i], p.start[i+1]
	return p.nodes[from:to], p.y[from:to]
}

// currentObjective returns the objective at the current point.
func (r *Relaxation) currentObjective() float64 {
	sum := float64(r.problem.Constant)
	for c, column := range r.columns.list {
		sum += float64(float64(column.weight) * float64(r.program.X[c]))
	}
	return sum
}

func (r *Relaxation) currentPoint() *Point {
	nodes, x := r.problem.Nodes(), r.program.X
	p := &Point{start: make([]int32, nodes+1)}
	for c, column := range r.columns.list {
		if x[c] > 0 {
			p.start[column.I+1]++
			p.start[column.J+1]++
		}
	}
	for i := range nodes {
		p.start[i+1] += p.start[i]
	}
	p.nodes, p.y = make([]int32, p.start[nodes]), make([]float32, p.start[nodes])
	next := slices.Clone(p.start)
	for c, column := range r.columns.list {
		if x[c] > 0 {
			a, b := next[column.I], next[column.J]
			p.nodes[a], p.y[a], p.nodes[b], p.y[b] = column.J, x[c], column.I, x[c]
			next[column.I]++
			next[column.J]++
		}
	}
	return p
}
