hedge_tests(game)
