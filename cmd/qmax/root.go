package main

import "github.com/spf13/cobra"

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "qmax",
		Short: "Find the communities of a network, and prove how good they are",
		Example: `  qmax solve network.txt --certificate network.cert
  qmax verify network.txt network.cert`,
		SilenceErrors: true,
		SilenceUsage:  true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cmd.SetOut(cmd.ErrOrStderr())
			_ = cmd.Help() // the error below is what matters
			return usagef("name a command")
		},
	}
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	return root
}
