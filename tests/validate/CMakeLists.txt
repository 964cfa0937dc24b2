hedge_tests(validate LIBRARIES hedge_dtd hedge_relaxng hedge_xsd fmt::fmt)
