#!/usr/bin/env bash
# Run the workflow's tests on one version of Snakemake: test_with_snakemake.sh VERSION [PYTEST ARGUMENTS]
#
# It goes into an environment of its own, which takes all other packages from .venv.
set -euo pipefail
cd "$(dirname "$0")/.."

version=$1
shift
environment=$PWD/.venv/snakemake-$version
packages() { "$1/bin/python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))'; }

if [ ! -e "$environment/.installed" ]; then
    .venv/bin/python -m venv --clear --without-pip "$environment"
    printf 'import site; site.addsitedir(r"%s")\n' "$(packages .venv)" >"$(packages "$environment")/shared.pth"
    "$environment/bin/python" -m pip install --quiet "snakemake==$version"
    ln -s ../../bin/netalloc "$environment/bin/netalloc"
    touch "$environment/.installed"
fi
echo "Snakemake $("$environment/bin/python" -m snakemake --version)"
[ $# -gt 0 ] || set -- tests/workflow tests/reports/archive
exec "$environment/bin/python" -m pytest -n auto --dist loadgroup "$@"
