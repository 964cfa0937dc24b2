hedge_tests(ha LIBRARIES hedge_compare)
