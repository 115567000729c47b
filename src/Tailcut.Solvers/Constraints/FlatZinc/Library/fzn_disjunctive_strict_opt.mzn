include "fzn_disjunctive_opt.mzn";
include "fzn_disjunctive_strict_opt_decomp.mzn";

% Being strict matters only to a task that may have no duration.
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  if forall(t in d)(lb(t) > 0) then fzn_disjunctive_opt(s, d) else fzn_disjunctive_strict_opt_decomp(s, d) endif;
