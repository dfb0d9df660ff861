#!/bin/sh
# Debian's Python tools and graph libraries, and R for the lines in docs/python.md.
set -eu
DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
	flake8 mypy python3-igraph python3-networkx python3-pip python3-setuptools python3-wheel \
	r-base-core r-cran-igraph r-cran-jsonlite
