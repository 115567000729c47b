source "$CHECKOUT/tests/Tailcut.Docs.Tests/Setup/proofs.sh"
printf '%s\n' instance,cost,status a,{1..12},solved > runs.csv
