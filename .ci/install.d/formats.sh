#!/bin/sh
# The readers that check the network files that qmax writes.
set -eu
DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
	python3-igraph python3-networkx python3-numpy python3-pygraphviz
