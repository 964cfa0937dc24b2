hedge_tests(first_order)
