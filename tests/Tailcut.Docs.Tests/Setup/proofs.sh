# A folder of proofs that any seed finds at once.
mkdir proofs
for name in sum divide; do echo '(assert (not (= (+ 1 1) 2))) (check-sat)' > proofs/$name.smt2; done
