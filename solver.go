package qmax

import (
	"errors"
	"fmt"

	"github.com/qmax-solver/qmax/model"
)

// A Solver is qmax's own engines, or an outside program that is run from PATH.
// docs/solvers.md says which model each one is given.
type Solver string

// The solvers. The empty one is Builtin.
const (
	Builtin Solver = "builtin"
	HiGHS          = Solver(model.HiGHS)
	CBC            = Solver(model.CBC)
	LPSolve        = Solver(model.LPSolve)
	CSDP           = Solver(model.CSDP)
)

// Solvers lists every solver.
func Solvers() []Solver { return []Solver{Builtin, HiGHS, CBC, LPSolve, CSDP} }

// ErrUnsuitableSolver is wrapped by the error for a solver that cannot do what a
// call or a method asks.
var ErrUnsuitableSolver = errors.New("unsuitable solver")

func (s Solver) outside() bool { return s != "" && s != Builtin }

// check returns an error unless the solver is installed and takes the model that
// a task needs. The empty kind is for a task that has no model.
func (s Solver) check(task string, kind model.Kind) error {
	if !model.Solver(s).Solves(kind) {
		var able []Solver
		for _, other := range Solvers() {
			if !other.outside() || model.Solver(other).Solves(kind) {
				able = append(able, other)
			}
		}
		return fmt.Errorf("%w: %s cannot %s; choose from %v", ErrUnsuitableSolver, s, task, able)
	}
	_, err := model.Solver(s).Path()
	return err
}
