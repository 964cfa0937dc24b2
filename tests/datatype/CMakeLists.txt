hedge_tests(datatype)
