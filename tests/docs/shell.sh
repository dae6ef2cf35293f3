# The start of every `sh` block's script. `rolecast` and `esbuild` run for real. Commands that install or take minutes
# are only checked to exist here: CI runs the scripts, and tests/hosts/package.test.ts the ways of installing.
exec 2>&1
set -Eeo pipefail
trap 'echo "failed: $BASH_COMMAND"' ERR

# A command ends before optimised code would pay off, so these flags save a third of its CPU time.
rolecast() { node --no-opt --single-threaded-gc --min-semi-space-size=16 "$ROOT/dist/cli/main.js" "$@"; }

npx() {
  case "$1" in
    rolecast) "$@" ;;
    esbuild) "$ROOT/node_modules/.bin/esbuild" "${@:2}" ;;
    *) test -e "$ROOT/node_modules/.bin/$1" ;;
  esac
}

npm() {
  case "$1" in
    install | ci | pack | link) ;;
    start | test) grep -q "^    \"$1\": " "$ROOT/package.json" ;;
    run) grep -q "^    \"$2\": " "$ROOT/package.json" ;;
    *) false ;;
  esac
}

git() { [ "$1" = clone ] || command git "$@"; }

cd() { [ "$1" = rolecast ] || builtin cd "$@"; }
