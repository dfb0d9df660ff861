// Package network holds the data that every part of qmax shares: a [Network],
// the [Objective] to maximise on it, and a [Partition] of its nodes.
//
// Every objective is clique partitioning: choose the partition that maximises
// a constant plus the sum of w(i,j) over the pairs that share a community. An
// Objective keeps w implicit, as a sparse matrix minus a few products of node
// vectors, so it takes memory in proportion to the edges.
//
// A weight or a resolution is the shortest decimal that reads back as its
// float64: 0.1 is exactly one tenth. So every partition has an exact rational
// value ([Objective.ExactValue]), and all values lie on a grid
// ([Objective.Step]).
package network
