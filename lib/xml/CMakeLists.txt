find_package(LibXml2 REQUIRED)
find_package(ZLIB REQUIRED)
hedge_module(xml USES base LIBRARIES LibXml2::LibXml2 ZLIB::ZLIB)
