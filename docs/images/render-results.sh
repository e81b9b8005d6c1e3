#!/usr/bin/env bash
# Draws the README's pictures again from the example. Needs xl-annual, LibreOffice and Poppler on the PATH.
set -euo pipefail
images=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

xl-annual demo --to . >/dev/null
soffice "-env:UserInstallation=file://$scratch/profile" --headless --convert-to pdf \
    example-replan.xlsx example-negotiate.xlsx >/dev/null

top_of_page() { pdftoppm -png -singlefile -r 100 -f "$2" -l "$2" -x 35 -y 45 -W "${5:-760}" -H "$4" "$1" "$images/$3"; }
top_of_page example-replan.pdf 1 result-summary 372
top_of_page example-negotiate.pdf 2 result-negotiation 380 980
