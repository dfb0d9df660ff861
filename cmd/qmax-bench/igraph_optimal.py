"""Print the seconds that igraph takes to prove an unweighted METIS network."""
import sys
import time

import igraph

with open(sys.argv[1]) as file:
    nodes = int(file.readline().split()[0])
    edges = [
        (i, j - 1)
        for i, line in enumerate(file)
        for j in map(int, line.split())
        if i < j - 1
    ]
graph = igraph.Graph(n=nodes, edges=edges)
start = time.perf_counter()
graph.community_optimal_modularity()
print(time.perf_counter() - start)
