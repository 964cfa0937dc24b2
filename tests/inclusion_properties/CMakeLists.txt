find_package(LibXml2 REQUIRED)
hedge_tests(inclusion_properties LIBRARIES hedge_random_languages hedge_xerces_oracle
            LibXml2::LibXml2)
