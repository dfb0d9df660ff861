package moves

// The numbers in this file affect only the speed and the quality of a search.

// Counting work, in visits to a link.
const (
	// nodeCost is the cost of a visit to a node, apart from its links.
	nodeCost = 4
	// pollInterval is the work between two looks at the context: well under a millisecond.
	pollInterval = 1 << 16
)

// Local search.
const (
	// relativeTolerance is the share of the objective's scale that a gain must
	// exceed. It is far above rounding error, so ties never cause a move.
	relativeTolerance = 1e-13
	// maxRounds bounds every loop that runs while it gains. The tolerance ends such
	// a loop far sooner; this is for weights so uneven that rounding error exceeds it.
	maxRounds = 200
	// maxAttractors bounds the communities that a node is tried in without a link, so
	// that a visit still costs about its degree.
	maxAttractors = 24
	// exactPassWork is the most that a Kernighan–Lin pass may cost if it is to work out
	// every gain afresh after each move: about a millisecond.
	exactPassWork = 1 << 18
	// patience is how many moves such a pass goes on without a new best partition.
	patience = 400
	// exactBisectionNodes is the size up to which a two-way pass compares every
	// node before each move. There would be nearly as many heaps as nodes anyway.
	exactBisectionNodes = 256
)

// Contraction.
const (
	// refineRandomness is the Leiden paper's θ, in units of a mean link.
	refineRandomness = 0.01
	// matchRandomness is the noise in a matching's ratings, as a share of them. It breaks near ties.
	matchRandomness = 1.0 / 64
	// LeastShrinkage is the n for which a contraction must remove one node in n to be worth a level.
	LeastShrinkage = 16
	// One coarse node in sampleStride shows how much memory the contraction of a large graph needs,
	// if that gives a sample of leastSample.
	sampleStride, leastSample = 64, 16
	// freeLevels is how many levels a cycle may have that shrink less, which real networks seldom exceed.
	freeLevels = 12
)

// Multilevel annealing.
const (
	// levelCooling is the temperature of a level as a share of that of the finer one, so
	// that a large group moves only where that costs little.
	levelCooling = 0.85
	// A node whose best choice is ahead by less than undecidedMargin times the temperature is
	// visited extraSweeps more times. The others would nearly always stay.
	undecidedMargin, extraSweeps = 3, 2
	// groupRandomness is the noise in the choice of a group, in mean links. It makes each cycle try other groups.
	groupRandomness = 0.1
	// nodeSweeps makes AnnealNodes cost about as much as Anneal.
	nodeSweeps = 8
	// blindTries is how many random communities a node is tried in under limits, which can
	// make a place without a link the best one.
	blindTries = 3
	// At a temperature of one mean link, a node too many or too few costs penaltyPerLink for each link
	// of a mean node, since gains grow with the degree, and at least leastPenalty. Both are in mean links.
	penaltyPerLink, leastPenalty = 1.0 / 24, 0.3
)

// Annealing by table.
const (
	// A graph is dense if a mean node is linked to more than denseShare of the nodes. A
	// vector loop over all nodes then costs less than a pass over one node's links.
	denseShare = 1.0 / 8
	// maxTableNodes keeps the matrix of all pairs within 72 MB.
	maxTableNodes = 3000
	// In the time of a link visit, a node looks at tableReads communities, or a move
	// updates tableLanes columns.
	tableReads, tableLanes = 4, 8
	// A sweep changes the temperature by at most steeringGain of it. steeringDamping, in moves,
	// lessens the change where a sweep has so few moves that their number is mostly noise.
	steeringGain, steeringDamping = 0.05, 4
)

// The processor's caches.
const (
	// cachedNodes is about the most nodes whose tables fit in a core's own cache.
	cachedNodes = 1 << 15
	// cachedLinks is about the most links that stay in any cache.
	cachedLinks = 1 << 19
	// fetchBatch is how many nodes are fetched at once: enough to keep memory busy.
	fetchBatch = 64
	// usualRuns is the default of [Worker.Runs].
	usualRuns = 2048
)

// Sharing a graph among threads.
const (
	// leastSharedWork is the size of the smallest graph whose loops are shared.
	leastSharedWork = 1 << 16
	// A task is about taskWork, some tens of microseconds, and batchTasks run between two looks at the context.
	taskWork, batchTasks = 1 << 13, 64
	// A contraction's batch has only contractionTasks for each thread, since each task holds its links apart.
	contractionTasks = 8
	// batchNodes look for their moves at once, or fewer if a round would have less than leastBatches.
	// More would make more of them look again, and fewer would leave threads waiting more often.
	batchNodes, leastBatches = 1024, 32
	// Even a short batch is cut into leastTasks, since the last nodes in doubt are mostly hubs.
	leastTasks = 16
	// If more than one in mostRepeated has to look again, the next serialBatches go to one thread.
	mostRepeated, serialBatches = 3, 16
	// Standings are kept once at most one node in busyShare moves, as one thread has to update them.
	busyShare = 8
	// settledShare ends Settle on a shared graph, where there is always some tiny gain left: it
	// is the last gain as a share of all.
	settledShare = 1e-3
)
