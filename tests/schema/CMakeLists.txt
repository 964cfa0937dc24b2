hedge_tests(schema)
