hedge_module(arith USES base word tree LIBRARIES gmp
             INSTALLS decide formula grammar integer parikh term)
