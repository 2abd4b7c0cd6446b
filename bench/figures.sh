#!/usr/bin/env bash
# Measures what docs/performance.md shows, in about 25 minutes, and draws the README's chart.
#
#   XSD_FOLDER=path/to/schemas bench/figures.sh FOLDER_OF_REAL_FILES
#
# Bun is the one that `npm run smoke` installs.
set -u
folder=$(realpath "${1:?Name a folder of real XML files}")
cd "$(dirname "$0")/.."

compare() { npm run --silent compare -- "$@"; }
on_node() { compare "$@" --runtime node; }
on_real_files() { on_node "$@" --folder "$folder" --no-generated; }

rm -f bench/figures.json
on_node file --work "path|records|objects|beside|check" --only '^(?!sax$)' --save bench/figures.json
npm run --silent deno -- task --quiet chart
compare file --work "one path|records" --only "scanner|stream|saxes" --runtime deno,bun
on_node file --work "chunk|ways" --document map
on_node archive rewrite startup soak
on_node generate --rounds 5
on_node jobs --work "^(select with fields|json --each|check)$" --only "one job|--jobs"
on_node command
on_node memory --only "^(scanner|async)$"

on_real_files reader --work "^one path|every" --only "^(scanner|xmlscanner|saxen|sync|async|saxes|sax 2)$"
on_real_files objects --work toObject
compare objects --work toObject --only "toObject|Bun" --folder "$folder" --no-generated --runtime bun
on_real_files tree --work "parse|memory" --only "^(tree|libxml2|parsed)$"
on_real_files dom --work "parse|serialise|query|memory"
# fontoxpath is too slow for the large sheet.
on_real_files xpath2 --work mix --document '^(?!xlsx-sheet)'
on_node dom --work growth
on_node objects --work "message|fromObject" --document "records|message"
on_node converter --work "read|write 100|1 GiB" --only '^(?!.*no-simd)'
on_node writer --work "write records|1 GiB"
on_node xsd --work "validate|1 GiB"
on_node limits
