sed 's/< 200/< 2/' "$CHECKOUT/examples/Recipes/triple.smt2" > triple.smt2
