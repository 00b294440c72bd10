# Sourced by `run` and `test`: makes .venv, installs the pinned dependencies, and on Debian Qt's system libraries.
# It speaks on standard error only, and does nothing when all is in place.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

# Qt loads the first row even without a display, and the rest under X11.
qt_packages=(
    libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon0 fonts-dejavu-core
    libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-render-util0 libxcb-shape0 libxcb-xkb1
    libxkbcommon-x11-0
)

say() { echo "$*" >&2; }
has() { command -v "$1" >/dev/null 2>&1; }
is_debian() { has apt-get && has dpkg-query; }

# Installs those of the named packages that are missing.
apt_install() {
    local present package missing=() as_root=()
    # A renamed package, such as libglib2.0-0t64, provides its old name.
    present=" $(dpkg-query -W -f='${db:Status-Status} ${Package} ${Provides}\n' | sed -n 's/^installed //p' | tr ',\n' '  ') "
    for package in "$@"; do
        [[ $present == *" $package "* ]] || missing+=("$package")
    done
    [[ ${#missing[@]} -eq 0 ]] && return 0
    say "Installing system packages: ${missing[*]}"
    [[ $(id -u) -eq 0 ]] || as_root=(sudo)
    if [[ $(id -u) -eq 0 ]] || has sudo; then
        "${as_root[@]}" apt-get update -qq >&2 || true
        "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq -o DPkg::Lock::Timeout=300 --no-install-recommends "${missing[@]}" >&2 && return 0
    fi
    say "Could not install them. As root, run: apt-get install ${missing[*]}"
    return 1
}

install_postgresql() {
    if is_debian && ! has initdb && ! compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null; then
        apt_install postgresql
    fi
}

# fetch_jars FOLDER: those that its pom.xml lists, into its jars/.
fetch_jars() {
    if ! has mvn || ! has javac; then
        is_debian || { say "Install Maven and a JDK, version 11 or later."; exit 3; }
        apt_install maven default-jdk-headless
    fi
    cmp -s "$1/pom.xml" "$1/jars/pom.xml" && return 0
    rm -rf "$1/jars"
    (cd "$1" && mvn --quiet --batch-mode dependency:copy-dependencies -DoutputDirectory=jars >&2)
    cp "$1/pom.xml" "$1/jars/"
}

find_python() {
    local candidate
    for candidate in ${PYTHON:-python3 python3.13 python3.12 python3.11}; do
        if "$candidate" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return 0
        fi
    done
    return 1
}

make_venv() {
    local python
    if ! python=$(find_python); then
        is_debian && apt_install python3 python3-venv
        python=$(find_python) || {
            say "Winnow needs Python 3.11 or later, with its venv module. Install it, or name it in PYTHON."
            exit 3
        }
    fi
    say "Making a virtual environment in $venv"
    "$python" -m venv --clear "$venv" >&2
}

# is_installed STAMP EXTRA...
is_installed() {
    local extra
    for extra in "${@:2}"; do
        [[ $(cat "$venv/.installed-$extra" 2>/dev/null) == "$1" ]] || return 1
    done
    [[ -x $venv/bin/python ]]
}

# set_up [EXTRAS]: groups of optional dependencies, with commas between them.
set_up() {
    local extra extras wanted
    IFS=, read -ra extras <<<"runtime${1:+,$1}"
    wanted="$root $(cat "$root/pyproject.toml" "$root/packaging/constraints.txt" | cksum)"
    if is_debian; then
        apt_install "${qt_packages[@]}" || say "The command line works without them. The window does not."
    fi
    is_installed "$wanted" "${extras[@]}" && return 0
    if ! is_debian && [[ $(uname) == Linux ]]; then
        say "This is not Debian, so Qt's system libraries are left to you. The window needs your system's"
        say "counterparts of: ${qt_packages[*]}"
    fi
    # A virtual environment does not survive a move of the checkout.
    [[ $(cat "$venv/.root" 2>/dev/null) == "$root" && -x $venv/bin/python ]] || make_venv
    echo "$root" >"$venv/.root"
    say "Installing Winnow's dependencies. This takes a minute, once."
    (cd "$root" && "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
        --constraint packaging/constraints.txt --editable ".${1:+[$1]}" >&2) || {
        say "The dependencies could not be installed: see pip's message above."
        exit 3
    }
    for extra in "${extras[@]}"; do
        echo "$wanted" >"$venv/.installed-$extra"
    done
}
