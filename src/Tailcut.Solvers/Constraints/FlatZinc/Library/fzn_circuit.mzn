predicate tailcut_circuit(int: first, array[int] of var int: x);

% In MiniZinc's own definition no node follows itself, so one node alone has no circuit.
predicate fzn_circuit(array[int] of var int: x) =
  if length(x) <= 1 then length(x) = 0 else tailcut_circuit(min(index_set(x)), x) endif;
