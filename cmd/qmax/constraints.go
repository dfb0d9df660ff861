package main

import (
	"github.com/spf13/cobra"

	"github.com/qmax-solver/qmax/certificate"
	"github.com/qmax-solver/qmax/netfile"
	"github.com/qmax-solver/qmax/network"
)

// constraintFlags narrow the partitions that a proof is about.
type constraintFlags struct{ together, apart string }

func (f *constraintFlags) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.together, "together", "", "a `file` of pairs of labels that must share a community")
	cmd.Flags().StringVar(&f.apart, "apart", "", "a `file` of pairs of labels that must not share a community")
}

func (f *constraintFlags) read(n *network.Network) (c certificate.Constraints, err error) {
	if c.Together, err = readBeside(f.together, n, netfile.ReadPairs); err == nil {
		c.Apart, err = readBeside(f.apart, n, netfile.ReadPairs)
	}
	return c, err
}
