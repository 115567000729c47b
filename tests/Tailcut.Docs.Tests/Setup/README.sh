# Stand-ins for a test step, a placer and a proof.
mkdir bin; PATH=$PWD/bin:$PATH
printf '#!/bin/sh\necho 120 MHz\n' | tee tests.sh > bin/placer; chmod +x tests.sh bin/placer
echo '(assert (not (= (+ 1 1) 2))) (check-sat)' > sum.smt2
