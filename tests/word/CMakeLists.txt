hedge_tests(word)
