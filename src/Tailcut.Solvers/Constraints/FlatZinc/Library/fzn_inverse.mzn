predicate tailcut_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: invf) =
  length(f) = length(invf) /\
  if length(f) = 0 \/ length(invf) = 0 then true
  else tailcut_inverse(f, min(index_set(f)), invf, min(index_set(invf)))
  endif;
