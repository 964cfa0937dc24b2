hedge_tests(tree)
