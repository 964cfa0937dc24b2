hedge_tests(omega)
