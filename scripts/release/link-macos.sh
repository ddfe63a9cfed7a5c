#!/bin/sh
# Runs LLVM's linker, without what napi-build asks for on macOS: that is written for a C compiler,
# and lets any symbol be missing. We look Node's functions up when the addon loads, so none may be.
for argument; do
  shift
  case $argument in
    -Wl | -undefined | dynamic_lookup) ;;
    *) set -- "$@" "$argument" ;;
  esac
done
exec rust-lld "$@"
