find_package(LibXml2 REQUIRED)
find_package(ZLIB REQUIRED)
hedge_tests(xml LIBRARIES LibXml2::LibXml2 ZLIB::ZLIB)
