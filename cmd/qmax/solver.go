package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/qmax-solver/qmax"
)

// addSolver adds --solver to a command whose RunE is set, and makes a solver that
// does not suit the other flags a wrong call.
func addSolver(cmd *cobra.Command) *qmax.Solver {
	solver, run := new(qmax.Solver), cmd.RunE
	cmd.Flags().StringVar((*string)(solver), "solver", string(qmax.Builtin),
		"the `solver`: builtin, or the program highs, cbc, lpsolve or csdp from PATH")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkSolver(cmd, *solver); err != nil {
			return err
		}
		err := run(cmd, args)
		if errors.Is(err, qmax.ErrUnsuitableSolver) {
			return usageError{err}
		}
		return err
	}
	return solver
}

// checkSolver finds what it can before the network is read. For CSDP it makes sdp
// the default method.
func checkSolver(cmd *cobra.Command, solver qmax.Solver) error {
	flags := cmd.Flags()
	switch {
	case !slices.Contains(qmax.Solvers(), solver):
		return usagef("unknown solver %q; choose from %v", solver, qmax.Solvers())
	case solver == qmax.Builtin:
	case flags.Changed("checkpoint"):
		return usagef("--checkpoint needs the builtin solver, since %s does not hand over its state", solver)
	case solver == qmax.CSDP:
		if flags.Lookup("method") != nil && !flags.Changed("method") {
			return flags.Set("method", "sdp")
		}
	case flags.Changed("certificate") && cmd.Name() != "bound":
		return usagef("the search of %s leaves no proof for --certificate; use the builtin solver, or 'qmax bound --solver %[1]s'", solver)
	}
	return nil
}
