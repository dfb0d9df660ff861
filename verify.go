package qmax

import (
	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/network"
)

// Verify checks a certificate against a network in exact arithmetic, and returns
// what it proves, with the status Optimal or Bounded.
func Verify(n *network.Network, c *certificate.Certificate) (*Result, error) {
	run := startRun(Options{})
	if err := c.Verify(n); err != nil {
		return nil, err
	}
	o, err := network.NewObjective(n, c.Objective, c.Resolution)
	if err != nil {
		return nil, err
	}
	return run.provenResult(o, c, Bounded), nil
}
