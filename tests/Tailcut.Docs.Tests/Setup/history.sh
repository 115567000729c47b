tailcut sample --runs 5 --family fzn-gecode-99fdc16e -- true {seed}
