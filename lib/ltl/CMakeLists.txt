hedge_module(ltl USES base diagram omega INSTALLS formula kripke satisfiability syntax tableau)
