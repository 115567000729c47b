# Small stand-ins for the pages' inputs.
for name in a b hard formula random; do printf 'p cnf 3 2\n1 -2 0\n2 3 0\n' > $name.cnf; done
printf 'var 1..3: x :: output_var;\nconstraint int_lt(2, x);\nsolve satisfy;\n' | tee model.fzn > magic.fzn
some_runs() { printf '%s\n' instance,cost,status {a,b},{0.{1,2,3,4}\,solved,9\,cutoff} > runs.csv; }
