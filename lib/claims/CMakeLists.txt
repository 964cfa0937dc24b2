hedge_module(claims USES base word diagram arith logic schema compare xpath)
