source "$CHECKOUT/tests/Tailcut.Docs.Tests/Setup/proofs.sh"
