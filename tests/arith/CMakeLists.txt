hedge_tests(arith)
