# Sourced after toolchain.sh: sets HIGHS_PYTHON to a Python that can run the reference model.

HIGHS_PYTHON=python3
if ! python3 -c 'import highspy, numpy, scipy' 2>/dev/null; then
  HIGHS_PYTHON="$TOOLS/highs/bin/python"
  if ! "$HIGHS_PYTHON" -c 'import highspy, numpy, scipy' 2>/dev/null; then
    echo "setup: installing highspy, numpy and scipy into $TOOLS/highs" >&2
    python3 -m venv "$TOOLS/highs"
    "$HIGHS_PYTHON" -m pip install --quiet highspy numpy scipy
  fi
fi
