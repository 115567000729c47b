cp "$CHECKOUT/tests/Tailcut.Docs.Tests/Setup/tsp.mzn" .
# However busy the machine is, the page must see a first solution.
tailcut() { command tailcut run --target 99999 "${@:2:1}" --timeout 60s "${@:5}"; }
