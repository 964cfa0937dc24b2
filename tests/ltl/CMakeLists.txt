hedge_tests(ltl)
