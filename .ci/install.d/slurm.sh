#!/bin/sh
# Slurm and GNU parallel, under which the tests run the jobs of a proof. The daemons
# that the packages may start are not used: .ci/slurm runs its own.
set -eu
DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
	munge parallel slurm-client slurmctld slurmd
