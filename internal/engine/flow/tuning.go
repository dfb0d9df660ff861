package flow

// These numbers decide how soon the bound falls. None can make it wrong. Lengths and
// distances count in units of the distance cutoff.

// The size of a pass.
const (
	// Pass k has firstTrees·links/√nodes·k·(1 + k/doublingPass) trees, each of at most
	// treeSize·trees·nodes/links nodes. So the first one takes linear time.
	firstTrees, doublingPass, treeSize = 1.4, 64.0, 4.0
	// After growingPasses, a size above largeTree grows at most with k^sizePower.
	growingPasses, largeTree, sizePower = 3, 4096, 3.0
	// While the mean tree has fullTrees of that size and the overload is above largeOverload, more trees gain
	// more than larger ones, since each brings less load. Then their number and their size grow with
	// these powers of k, and the step may be as small as heldMinStep. Once begun, that lasts down to
	// stillFullTrees: larger trees would be emptier still, so one chance pass would end it for good.
	fullTrees, stillFullTrees, largeOverload   = 0.75, 0.5, 0.015
	moreTreesPower, heldSizePower, heldMinStep = 1.8, 0.1, 0.7
	// Below these sizes a pass is all noise, and above them it gains no more.
	leastTrees, leastTreeNodes         = 64, 16
	spareTrees, treesPerLink, maxTrees = 2048, 16, 1 << 23
	// The lengths change about this often in a pass. The trees in between grow in parallel.
	batches, minBatch, maxBatch = 384.0, 4, 64
	// Around hubs, most nodes can share a tree only by a detour of costlyRadius or more. Once
	// a tree for each is within reach, the number of trees grows by hubGrowth until that ends.
	hubGrowth, costlyRadius = 1.7, 0.1

	// The engine has stalled after maxPasses, or from leastPasses on if the later half of
	// them lowered the bound by less than stallShare of the links' weight.
	maxPasses, leastPasses, stallShare = 400, 32, 1e-4
)

// The proof.
const (
	// The passes in a proof have at most checkShare of the work of all, unless that is below
	// freeCheck. The run also has the check itself and planning, so the
	// check is less than a quarter of it.
	checkShare, freeCheck = 0.36, 3e8
	// A mean of passes begins at every pass, and from pass k on at every (k/beginEvery)th more.
	beginEvery = 16
	// grainBits is the precision of an amount of flow, below the mean capacity.
	grainBits = 10
)

// Detours.
const (
	// The searches scan at most firstReach arcs, and in each later round reachGrowth times as many.
	firstReach, reachGrowth, lastReach = 64, 8, 4096
	// A path must take this part of a link's overload, which keeps the detours few.
	detoursPerLink = 8
	// They may take detourShare of the work of a pass, and leave about lastingOverload of the overload.
	detourShare, lastingOverload = 0.14, 0.4
)

// The steps of the multiplicative weights. Routing a tree multiplies a link's length by
// exp(step·load/capacity).
const (
	firstLogLength = 590 // a length of about 0.15
	// One tree's load is noisy, so pass k takes the step at which it changes a length by
	// about firstChange/k^changeDecay, within these limits.
	firstChange, changeDecay, minStep, maxStep = 0.7, 0.7, 1.2, 1.8
	// Late passes have little noise, so from this one on the upper limit grows with √k.
	latePass = 16
	// Spare capacity costs a short link little, so it keeps room for shortBoost/√k of the
	// load of one tree.
	shortBoost, maxShortBoost = 12.0, 3.0
	// sampleEvery is the trees for each one that the statistics measure.
	sampleEvery = 8
)

// Shared trees.
const (
	// The radius within which nodes share a tree. Each plan shrinks it by radiusDecay, and
	// then grows it until the trees are few enough.
	firstRadius, leastRadius, maxRadius = 2.0, 1.0 / 256, 4.0
	radiusDecay, radiusGrowth           = 3.0, 1.5
	// coarseness is the demand of a full source over the mean, which leaves trees
	// for the nodes that find no company.
	coarseness = 1.6
	// A source with less than this part of a full one's demand joins another, if one is near.
	leftover = 0.33
	// The search for company may scan searchArcs, and these multiples of the arcs of its
	// root and of each member, which keeps a plan linear in the links.
	searchArcs, rootSearches, memberSearches = 200, 4, 8
	// The first plans set the order of the sources. It then stays, since a pass that repeats the
	// one before ends with about the lengths at which it began, and so with little overload.
	orderingPlans = 4
)

// The groups from which stars draw their tips.
const (
	// Stars begin once the early passes have shaped the lengths.
	earlyPasses = 2
	// A full group is this part of a community, so that few groups straddle two.
	groupsInCommunity = 2.5
	// The tables by pairs of groups, and by groups and nodes, stay within 16 and 128 MB.
	maxGroups, nearnessSize = 1024, 1 << 25
	// A new group has no longer link, and at least that part of the full size, unless it
	// is needed to make up fewestGroups.
	longestInGroup, smallestGroup, fewestGroups = 0.15, 0.04, 200
	// A member is at least this near to its group, relative to the nearest node.
	membership = 0.65
)

// Stars.
const (
	// A star's step starts at a part of the capacity of a link at its centre. It grows while
	// the violation keeps its sign, up to a multiple of all those links, and shrinks otherwise.
	firstStarStep, stepUp, stepDown, maxStarStep = 0.4, 1.3, 0.55, 16
	// Less than these is within the noise of a pass: the violation of a new star, what one
	// tip adds to it, and a tip's nearness.
	leastViolation, leastGain, leastNear = 0.02, 0.02, 0.05
	// maxTips limits the pairs of groups whose demand one star takes.
	maxTips = 12
	// The sweeps of the augmented Lagrangian method, and the rise in a dual when twice the
	// budget is used. What they leave of an excess is scaled away.
	dualSweeps, penalty = 12, 0.05
)

// The graph.
const (
	// A link is faint below the typical weight over faintRatio. Faint links carry no flow if
	// they are this share of all, and this many for each node, and so most of the work.
	faintRatio, faintShare, faintPerNode = 128, 0.75, 32
	// Fewer links than cachedLinks stay in the cache in any order. More are put in clusters
	// that do, by a few sweeps of label propagation.
	cachedLinks, clusterSize, propagationSweeps = 1 << 15, 2048, 5
)

// Counted work, in about nanoseconds.
const (
	setUpWork, planWork, linkWork = 150, 100, 10 // for each arc: once, in a plan, and in a pass
	nodeWork, arcWork             = 48, 4        // for each node of a tree, and each of its arcs
	nearnessWork                  = 4            // for each group and node
	searchWork                    = 5            // for each arc that the search for a detour scans
)
