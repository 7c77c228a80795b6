# Sourced by every script: moves to the project's root, and finds the tools that scripts/setup installs.

cd "$(dirname "${BASH_SOURCE[0]}")/../.."

NATIVE_TARGET="${CARGO_TARGET_DIR:-$PWD/target}"
WASM_TARGET=wasm32-unknown-unknown
# Tools whose version matters go here, so that they replace none of the user's own.
TOOLS="${METERSIDE_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/meterside}"
PATH="$TOOLS/bin:${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
export TRUNK_SKIP_VERSION_CHECK=true

has_wasm_target() {
  [ -d "$(rustc --print target-libdir --target $WASM_TARGET 2>/dev/null)" ]
}

# Runs a command with a compiler for WebAssembly. Where rustup has no such target, Debian's compiler builds the
# standard library from source, in a target folder of its own.
with_wasm_toolchain() (
  if ! has_wasm_target; then
    export CARGO_TARGET_DIR="$NATIVE_TARGET/debian"
    export PATH="$TOOLS/debian-rust:$PATH" RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_abort
  fi
  exec "$@"
)
