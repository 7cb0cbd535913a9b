#!/bin/sh
# Installs exactly what lock files list: install-locked.sh ENVIRONMENT -r FILE...
set -eu

bin=$(dirname "$0")/../.venv/bin
environment=$1
shift

# uv is several times quicker, but reads none of pip's settings. So pip does the work where they say
# where packages come from, and where uv fails.
if [ -x "$bin/uv" ] && ! "$bin/python" -m pip config list | grep -E '\.(index-url|no-index|proxy)=' >/dev/null; then
  "$bin/uv" pip install --quiet --system-certs --python "$environment" --no-deps "$@" && exit
  echo "uv could not install these, so pip will try." >&2
fi
"$bin/python" -m pip --python "$environment" install --quiet --no-compile --no-deps "$@"
