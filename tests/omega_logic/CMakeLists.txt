hedge_tests(omega_logic)
