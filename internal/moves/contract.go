package moves

// Contract overwrites coarse with the graph whose node c stands for the nodes
// of g with label c. The labels are those below count.
func (w *Worker) Contract(coarse, g *Graph, label []int32, count int) {
	w.reserve(g.Nodes())
	coarse.reshape(g, count, min(len(g.to)/2, count*count))
	first, members := w.group(label, count)
	link := w.link
	for c := range int32(count) {
		touched, found := w.touched, 0
		for _, i := range members[first[c]:first[c+1]] {
			coarse.absorb(c, g, i)
			to, weight := g.Links(i)
			if len(touched) <= found+len(to) { // only when sums keep passing through zero
				touched = append(touched, make([]int32, len(to)+1)...)
			}
			for k, j := range to {
				d := label[j]
				sum := link[d]
				touched[found] = d
				found += isZero(sum)
				link[d] = sum + weight[k]
			}
		}
		link[c] = 0
		for _, d := range touched[:found] {
			if link[d] != 0 {
				coarse.to, coarse.weight = append(coarse.to, d), append(coarse.weight, link[d])
				link[d] = 0
			}
		}
		coarse.start[c+1] = int32(len(coarse.to))
	}
	w.Work += g.Size()
}

// Components splits each community of p into its connected parts, in place, and
// returns how many there are. Only positive links connect.
func (w *Worker) Components(g *Graph, p []int32) int {
	w.number = zeroed(w.number, len(p))
	partPlusOne, count, stack := w.number, int32(0), w.members[:0]
	for root := range int32(len(p)) {
		if partPlusOne[root] == 0 {
			count++
			partPlusOne[root], stack = count, append(stack, root)
		}
		for len(stack) > 0 {
			i := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			to, weight := g.Links(i)
			for k, j := range to {
				if partPlusOne[j] == 0 && p[j] == p[i] && weight[k] > 0 {
					partPlusOne[j], stack = count, append(stack, j)
				}
			}
		}
	}
	for i := range p {
		p[i] = partPlusOne[i] - 1
	}
	w.members = stack
	w.Work += g.Size()
	return int(count)
}
