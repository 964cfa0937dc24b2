hedge_module(pushdown USES base word omega ltl INSTALLS analysis configurations syntax system)
