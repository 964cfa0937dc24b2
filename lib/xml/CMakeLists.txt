find_package(LibXml2 REQUIRED)
find_package(LibXslt REQUIRED)
find_package(ZLIB REQUIRED)
hedge_module(xml USES base LIBRARIES LibXml2::LibXml2 LibXslt::LibXslt ZLIB::ZLIB)

# GCC would test at every event whether the handler is the one that does nothing.
set_source_files_properties(detail/sax_parser.cc PROPERTIES COMPILE_OPTIONS
                            $<$<CXX_COMPILER_ID:GNU>:-fno-devirtualize-speculatively>)
