#!/usr/bin/env bash
# Runs the commands of the README and the manual in a fresh clone. It leaves out those with a placeholder, and the
# page on development, whose commands are the tests.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git clone --quiet "$(dirname "$0")/../.." "$work/clone"
cd "$work/clone"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

for page in README.md docs/*.md; do
    [ "$page" != docs/development.md ] || continue
    echo "== $page"
    awk '/^```/ { fenced = !fenced } !fenced && /^    /' "$page" | sed -e ':a' -e '/\\$/{N;s/\\\n//;ba}' |
        grep -E '^    (build/|mpirun|scripts/|tools/|cmake|cp |sed |python3|run-)' |
        grep -vE ' (DATA|INSTANCE|MONTH)|scripts/test.sh' >"$work/commands" || true
    bash -e "$work/commands" >"$work/log" 2>&1 </dev/null || { tail -n 20 "$work/log"; exit 1; }
done
