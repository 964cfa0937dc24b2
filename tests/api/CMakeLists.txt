find_package(LibXml2 REQUIRED)
find_package(XercesC REQUIRED)
hedge_tests(api LIBRARIES LibXml2::LibXml2 XercesC::XercesC Threads::Threads)
