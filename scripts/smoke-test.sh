#!/usr/bin/env bash
# smoke-test.sh EXECUTABLE VERSION [PORT]: tries each of its parts once, in a throwaway home.
set -euo pipefail
dashboard=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
version=$2
port=${3:-17890}
[[ -x $dashboard ]] || chmod +x "$dashboard"

box=$(mktemp -d)
trap '"$dashboard" stop >/dev/null 2>&1 || :; cd /; rm -rf "$box"' EXIT
mkdir "$box/home" "$box/tmp"
export HOME=$box/home USERPROFILE=$box/home TMPDIR=$box/tmp
unset XDG_CACHE_HOME XDG_STATE_HOME "${!DEVELOPER_DASHBOARD_@}"
cd "$HOME"

# expect TEXT COMMAND...: the command's output must come to hold TEXT.
expect() {
  local output='' _
  for _ in $(seq 100); do
    output=$("${@:2}") && [[ $output == *"$1"* ]] && return
    sleep 0.3
  done
  printf 'Expected "%s" from %s, but got:\n%s\n' "$1" "${*:2}" "$output" >&2
  exit 1
}

# A file that cannot start at all is not worth waiting for.
"$dashboard" version >/dev/null
expect "$version" "$dashboard" version
"$dashboard" init >/dev/null

echo '{"answer": 42}' >data.json
expect 42 "$dashboard" jq data.json answer

echo 'console.log("typed" as string);' >.developer-dashboard/cli/typed.ts
chmod +x .developer-dashboard/cli/typed.ts
expect typed "$dashboard" typed

"$dashboard" page new hello | "$dashboard" page save hello >/dev/null
printf 'LANG: ts\n---\nHTML: sum [%% n %%]\n---\nCODE1: return { n: 40 + (2 as number) };' |
  "$dashboard" page save sum >/dev/null
"$dashboard" collector add pulse --command 'echo beat' --interval 1 --icon P >/dev/null
"$dashboard" serve --host 127.0.0.1 --port "$port" >/dev/null
expect 'Hello, world!' curl -s --noproxy '*' "http://127.0.0.1:$port/app/hello"
expect 'sum 42' curl -s --noproxy '*' "http://127.0.0.1:$port/app/sum"
# The tick alone proves nothing: a shell can exit with 0 and not have run its command.
expect beat "$dashboard" collector output pulse
expect '✅P' "$dashboard" ps1
echo "$dashboard works."
