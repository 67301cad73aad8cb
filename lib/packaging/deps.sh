#!/bin/sh
# deps.sh [GOAL...]  installs the Debian packages that these goals of make need, where they are missing.
set -eu

core="gcc libc6-dev pkg-config"
[ -f configure ] || core="$core autoconf"
gravity="libsuitesparse-dev"
optional="libhdf5-dev libopenmpi-dev openmpi-bin gfortran libpng-dev $gravity"
python="python3-dev python3-cffi python3-numpy python3-matplotlib python3-tqdm"
wheel="python3-pip python3-venv python3-setuptools python3-wheel"
readers="python3-scipy python3-h5py python3-vtk9 hdf5-tools"
tests="check python3-pytest python3-numba libsundials-dev g++ cmake locales"

packages_for() {
  case $1 in
  demo) echo libpng-dev ;;
  bench) echo "$gravity" ;;
  dist | install | uninstall | libraries) ;;
  doc) echo doxygen ;;
  figures) echo "check libpng-dev libhdf5-dev pngquant $gravity $python $readers" ;;
  python | wheel | check-wheel) echo "$gravity $python $wheel python3-pytest git" ;;
  check | distcheck) echo "$optional $python $readers $tests" ;;
  lint) echo "$(packages_for check) clang-format clang-tidy libomp-dev flake8 mypy shellcheck" ;;
  check-abi | renew-abi) echo "$optional abigail-tools" ;;
  ci) echo "clang libomp-dev libclang-rt-dev libhdf5-openmpi-dev" ;;
  *) echo "$optional $python" ;;
  esac
}

[ $# -gt 0 ] || set -- all
wanted=$({ echo "$core"; for goal; do packages_for "$goal"; done; } | tr ' ' '\n' | sort -u | xargs)

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
  echo "This system is not Debian's kind, so nothing is installed. The core needs a C compiler, and in a clone Autoconf."
  echo "For '$*', install what corresponds to these Debian packages: $wanted"
  exit 0
fi

set --
for package in $wanted; do
  dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

echo "Installing $*"
as_root=
if [ "$(id -u)" != 0 ]; then
  command -v sudo >/dev/null || { echo "There is no sudo. As root, run: apt-get install $*" >&2; exit 1; }
  as_root=sudo
fi
$as_root apt-get -qq update || echo "The package lists could not be renewed; trying those at hand." >&2
$as_root env DEBIAN_FRONTEND=noninteractive \
  apt-get -qq -o DPkg::Lock::Timeout=300 install --no-install-recommends --no-remove "$@"
