hedge_tests(omega_tree)
