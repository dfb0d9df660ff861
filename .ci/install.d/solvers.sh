#!/usr/bin/env bash
# Installs the outside solvers that the tests run: CBC, lp_solve and CSDP from
# Debian, and HiGHS from npm, behind a wrapper that acts as its command line.
# The wrapper is always there as highs-wasm, and as highs unless PATH has another.
set -euo pipefail

highs_version=1.15.4
prefix=/usr/local/lib/qmax-highs
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

missing=()
for need in cbc:coinor-cbc lp_solve:lp-solve csdp:coinor-csdp node:nodejs npm:npm; do
	command -v "${need%:*}" >/dev/null || missing+=("${need#*:}")
done
if ((${#missing[@]})); then
	DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
fi

if ! grep -qsF "\"version\": \"$highs_version\"" "$prefix/node_modules/highs/package.json"; then
	mkdir -p "$prefix"
	npm install --prefix "$prefix" --no-save --no-package-lock --ignore-scripts --no-audit --no-fund "highs@$highs_version"
fi
install -m 755 "$here/../highs/highs.cjs" "$prefix/highs.cjs"
ln -sf "$prefix/highs.cjs" /usr/local/bin/highs-wasm
command -v highs >/dev/null || ln -sf "$prefix/highs.cjs" /usr/local/bin/highs
highs-wasm --version
