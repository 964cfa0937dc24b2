hedge_tests(xslt LIBRARIES hedge_dtd hedge_xsd hedge_relaxng)
