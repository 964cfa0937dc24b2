hedge_tests(compare LIBRARIES hedge_dtd hedge_ha hedge_xsd)
