#!/bin/sh
# The browser in which the report's tests open the page.
set -eu
DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends chromium fonts-liberation
