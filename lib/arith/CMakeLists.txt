hedge_module(arith USES base word diagram tree LIBRARIES gmp
             INSTALLS decide formats formula grammar integer parikh semilinear smtlib solutions term)
