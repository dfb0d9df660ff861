package heuristics

// The numbers in this file affect only the speed and the quality of a search. Work is
// counted in visits to a link, of a few nanoseconds each.

// The memetic search.
const (
	// populationSize and maxOffers bound the parents of a recombination. Each parent leaves
	// more core groups, and so a larger graph.
	populationSize, maxOffers = 6, 2
	// maxWidth is the most trials in a round, and so the most threads at work.
	maxWidth = 16
	// restartPatience is how many generations without a gain end a restart.
	restartPatience = 2
	// A trial on the whole graph has firstCycles, so that a result comes early. It gets moreCycles
	// for each generation, up to maxCycles, and for each restart, up to maxLateCycles more.
	firstCycles, moreCycles, maxCycles, maxLateCycles = 10, 4, 32, 200
	// Trials on a contracted graph or a neighbourhood are cheap, and so cool slowly from the start.
	contractionCycles, neighbourhoodCycles = 24, 32
	// A contraction gets a round if it is smaller by one part in leastContraction.
	leastContraction = 8
	// polishSteps is how many Leiden iterations end a trial. A third seldom gains.
	polishSteps = 2
	// On a dense graph, all trials but one in tableOdds anneal by table or, where there can be
	// no table, all but one in nodesOnlyOdds move single nodes. The rest keep trying groups.
	tableOdds, nodesOnlyOdds = 8, 3
	// Those trials cool by these factors, as they gain only near the freezing point.
	tableCooling, nodesOnlyCooling = 5, 3
	// leastDegree keeps the temperatures of a very sparse graph above the weight of a link.
	leastDegree = 4
)

// Trials draw their settings from wide intervals, so that some suit whatever the weights are.
var (
	// The first temperature of a trial from nothing, from the elite, and of single nodes on a
	// dense graph. The unit is a mean link × √(mean degree), the spread of a node's gains.
	hotTemperatures, warmTemperatures, freezingTemperatures = interval{0.7, 1.5}, interval{0.08, 0.7}, interval{0.08, 0.28}
	// The last temperature, in mean links: too low to give up a link.
	coldTemperatures = interval{0.03, 0.15}
	// The first share of visits that move uphill in a trial by table, from nothing and from the
	// elite. A few large communities freeze at the low end, and many small ones at the high end.
	hotUphill, warmUphill = interval{0.04, 0.35}, interval{0.03, 0.25}
	// The most communities in a neighbourhood, before rounding down.
	neighbourhoodSizes = interval{2, 11}
)

// When the memetic search has stalled.
const (
	// significantGain is the share of the objective's scale that is reason enough to go on.
	significantGain = 1e-6
	// It has stalled when so many restarts have ended at the best value.
	enoughRepeats = 4
	// It has also stalled after as much work without a gain as came before, if
	// that was at least so much work, a few seconds, and so many generations.
	minIdleWork, minIdleGenerations = 1 << 30, 4
	// Dense weights can have a poor optimum that is easier to reach than the best. There each
	// restart that ends below the best, up to maxMisses, asks for one more repeat and more idle work.
	maxMisses, idleWorkPerMiss = 24, 1 << 28
)

// Sharing out the memetic search's work.
const (
	// A step costs about stepPasses over its graph, each with passOverhead besides the links.
	stepPasses, passOverhead = 8, 32
	// firstStepPersistence is the work, about a third of a second, that the first
	// step does even if its context is done.
	firstStepPersistence = 1 << 25
	// parallelWork is the least work for which starting goroutines pays.
	parallelWork = 1 << 16
	// From sharedTrialSize, about four million edges, the threads share one trial at a time. That
	// is a little slower than a trial each, but needs the scratch memory of only one.
	sharedTrialSize = 1 << 23
	// A worker needs about scratchPerVisit bytes for each unit of the graph's size.
	// Above modestScratch, a pool takes at most one part in scratchShare of the memory limit.
	scratchPerVisit, modestScratch, scratchShare = 18, 256 << 20, 32
)

// Leiden.
const (
	// Leiden has converged when the last third of its iterations, and at least a few,
	// together gain no more than leidenTolerance of the objective's scale. On millions
	// of edges there is always some tiny gain left.
	leidenTolerance = 5e-5
	// Refinement is random, so a few means enough to try it on patientLinks, within these
	// limits. One iteration on a huge network makes as many trials as several on a small one.
	patientLinks, leastPatience, mostPatience = 1 << 24, 2, 5
	// From hugeSize, about a million edges, each further iteration costs seconds for a gain in the fourth
	// decimal place. There it makes hugeIterations, and more only while one gains over hugeTolerance.
	hugeSize, hugeIterations, hugeTolerance = 2_000_000, 3, 1e-3
	// Those few iterations repay a copy of the graph in a better order only beyond hugeArrangedNodes.
	hugeArrangedNodes = 1 << 18
	// leidenRuns makes the order of the nodes fully random, as in the paper, up to this many.
	leidenRuns = 1 << 16
	// maxIterations ends a run in which rounding error passes for gain.
	maxIterations = 1000
	// rearrangeAt is the share of the first moves' gain that the rest of the first
	// iteration must add, for its groups to be worth a new order of the nodes.
	rearrangeAt = 0.1
)

// Multilevel bisection.
const (
	// refinementPatience is the paper's S: a pass ends after this many moves
	// without a better cut.
	refinementPatience = 50
	// coarsestNodes is the size at which coarsening ends, and a pass costs next to nothing.
	coarsestNodes = 40
	// initialCuts is how many random cuts of the coarsest graph are refined.
	initialCuts = 4
	// A bisection is the best of up to maxBisections, and of fewer where they would
	// take more than bisectionWork.
	maxBisections, bisectionWork = 8, 1 << 22
)

// The power method ends when the cosine between two iterates is within powerTolerance of 1, a
// residual of about 1e-6, or after maxPowerSteps where the two largest eigenvalues nearly tie.
const powerTolerance, maxPowerSteps = 1e-12, 10000

// Agglomeration.
const (
	// tieBreakShare is the random share by which a gain is raised: enough to decide ties, and nothing else.
	tieBreakShare = 1e-12
	// mergeLinkCost is the work of one link, which needs a look into the union-find.
	mergeLinkCost = 4
)
