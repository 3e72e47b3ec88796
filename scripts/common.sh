# shellcheck shell=bash
# What the scripts share. All that they say goes to stderr, and they leave stdin alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(gcc g++ make cmake pkgconf libgsl-dev liblapacke-dev libopenblas-dev libfftw3-dev
    libmpfr-dev libmpc-dev libflint-arb-dev libjansson-dev libxxhash-dev libfmt-dev gnuplot-nox
    libmatio-dev libzip-dev fonts-dejavu-core)

is_installed() {
    if [[ $1 == gnuplot-nox ]] && command -v gnuplot >/dev/null; then
        return 0
    fi
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

# Installs those of the build's packages, and of the given ones, that are missing.
install_packages() {
    local package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so install these yourself if the build fails:" \
            "${build_packages[*]} $*" >&2
        return 0
    fi
    for package in "${build_packages[@]}" "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    if ((${#missing[@]} == 0)); then
        return 0
    fi
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing the missing packages${as_root:+ with sudo}: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 </dev/null
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
        --no-install-recommends "${missing[@]}" >&2 </dev/null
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
