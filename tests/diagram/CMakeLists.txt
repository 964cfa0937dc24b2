hedge_tests(diagram)
