hedge_module(omega_logic USES base word diagram arith omega omega_tree logic
             INSTALLS monadic real_formula real_syntax reals)
