# Sourced by the other scripts: moves to the checkout and sets what they all need.
set -euo pipefail

if [[ -n ${RARESCORE_LIB:-} ]]; then
  mkdir -p "$RARESCORE_LIB"
  RARESCORE_LIB=$(cd "$RARESCORE_LIB" && pwd)
  export RARESCORE_LIB R_LIBS="$RARESCORE_LIB${R_LIBS:+:$R_LIBS}"
fi

cd "$(dirname "${BASH_SOURCE[0]}")/.."

cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
export MAKEFLAGS=${MAKEFLAGS:--j$cores}

# With ccache, R CMD check reuses the objects of the first build, though it builds in another folder.
export PATH=/usr/lib/ccache:$PATH CCACHE_NOHASHDIR=1

has() { command -v "$1" >/dev/null; }

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

# A digest of standard input. git is not assumed: the sources may have come as an archive.
digest() { if has sha256sum; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1; }

# One a line, for compiling from src/. Third-party headers are system headers, so that only our own
# code is judged.
cpp_flags() {
  local include
  printf '%s\n' -std=gnu++17 -DNDEBUG -Wall -Wextra -Werror
  printf '%s\n' $(sed -n 's/^PKG_CPPFLAGS *= *//p' src/Makevars)
  Rscript -e 'source("tools/dependencies.R")' \
    -e 'linked <- find.package(names(declared_packages("LinkingTo")))' \
    -e 'writeLines(c(R.home("include"), file.path(linked, "include")))' |
    while read -r include; do printf '%s\n' -isystem "$include"; done
}

sanitizer_flags="-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
