# shellcheck shell=bash
# What the scripts share. All that they say goes to stderr, and they leave stdin alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
as_root=()
((EUID == 0)) || as_root=(sudo)

build_tools=(gcc g++ make cmake pkgconf gnuplot-nox fonts-dejavu-core)
# "arb" stands for whichever package has Arb.
build_libraries=(libgsl-dev liblapacke-dev libopenblas-dev libfftw3-dev libmpfr-dev arb
    libjansson-dev libxxhash-dev libfmt-dev libmatio-dev libzip-dev)
# shellcheck disable=SC2034 # for the scripts that test
test_packages=(python3 python3-numpy python3-scipy python3-mpmath python3-pandas locales)

is_installed() {
    case $1 in
    gnuplot-nox) command -v gnuplot >/dev/null ;;
    arb*) [[ -e /usr/include/acb.h || -e /usr/include/flint/acb.h ]] ;;
    *) [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]] ;;
    esac
}

# From FLINT 3 on, Arb is a part of it.
arb_package() {
    local offered
    offered=$(LC_ALL=C apt-cache policy libflint-dev | sed -n 's/^ *Candidate: \([0-9].*\)/\1/p')
    if dpkg --compare-versions "${offered:-0}" ge 3; then
        echo libflint-dev
    else
        echo libflint-arb-dev
    fi
}

install_only() {
    local package missing=()
    if ! command -v dpkg-query >/dev/null; then
        echo "There is no apt here, so install these yourself if the build fails: $*" >&2
        return 0
    fi
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    if ((${#missing[@]} == 0)); then
        return 0
    fi
    echo "Installing the missing packages${as_root:+ with sudo}: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        --no-install-recommends "${missing[@]/#arb/$(arb_package)}" >&2 </dev/null
}

# Installs those of the build's packages, and of the given ones, that are missing.
install_packages() {
    install_only "${build_tools[@]}" "${build_libraries[@]}" "$@"
}

# build FOLDER [CMAKE OPTION]...: silent unless it is the first build or it fails.
build() {
    local folder=$root/$1
    shift
    [[ -x $folder/bin/nasbench ]] || echo "Building in $folder" >&2
    mkdir -p "$folder"
    if ! (
        flock 9
        { [[ $# == 0 && -x $folder/bin/nasbench ]] || cmake -S "$root" -B "$folder" "$@"; } &&
            cmake --build "$folder" --parallel "$(nproc)"
    ) 9>"$folder/lock" >"$folder/build.log" 2>&1 </dev/null; then
        cat "$folder/build.log" >&2
        return 1
    fi
}

# run_tests FOLDER [CTEST OPTION]...
run_tests() {
    ctest --test-dir "$root/$1" --output-on-failure --no-tests=error --parallel "$(nproc)" "${@:2}"
}
