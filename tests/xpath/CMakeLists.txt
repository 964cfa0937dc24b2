find_package(LibXml2 REQUIRED)
hedge_tests(xpath LIBRARIES hedge_random_languages LibXml2::LibXml2)
