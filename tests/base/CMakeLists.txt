hedge_tests(base)
