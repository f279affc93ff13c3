# What web/build and web/check share. They run in web/.

fail() { echo "error: $*" >&2; exit 1; }

run_script() { node --import tsx "$@"; }

# Installs the packages that a folder's lock file names, unless they are there.
need_packages() {
    command -v npm >/dev/null || fail "the page is built with Node.js 20 or later, and npm"
    [[ $1/node_modules/.package-lock.json -nt $1/package-lock.json ]] ||
        npm ci --prefix "$1" --ignore-scripts --no-audit --no-fund
}

has_wasm_target() { [[ -d $(rustc --print target-libdir --target wasm32-unknown-unknown) ]]; }

need_wasm_target() {
    has_wasm_target || fail "Rust lacks its WebAssembly target: run 'rustup target add wasm32-unknown-unknown'"
}
