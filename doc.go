// Package qmax finds the communities of a network and proves how good they are.
//
// Read a network with the netfile package or build one with the network package,
// choose a [network.Objective] on it, and call [Solve]. The [Result] has the best
// partition found, an upper bound on the value of every partition, and a
// certificate of both that [Verify] checks in exact arithmetic.
//
// The context sets the time limit. When it ends, a call returns its best result
// so far, with the reason in [Result.Status] and no error.
package qmax
