// Package qmax finds the communities of a network and proves how good they are.
//
// Read a network with the netfile package or build one with the network package,
// choose a [network.Objective] on it, and call [Solve]. The [Result] has the best
// partition found, an upper bound on the value of every partition, and a
// certificate of both that [Verify] checks in exact arithmetic.
//
// Where a proof is out of reach, [Cluster] finds a partition alone, and [Bound] says
// how far a given one can be from the best. [Improve] makes one better, [Bisect] finds
// the best split in two, and [Score] gives the value of any.
//
// The context sets the time limit. When it ends, a call returns its best result
// so far, with the reason in [Result.Status] and no error.
package qmax
