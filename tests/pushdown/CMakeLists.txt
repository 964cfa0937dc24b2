hedge_tests(pushdown)
