hedge_tests(relaxng LIBRARIES hedge_validate hedge_random_schemas fmt::fmt)
