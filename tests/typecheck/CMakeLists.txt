hedge_tests(typecheck)
