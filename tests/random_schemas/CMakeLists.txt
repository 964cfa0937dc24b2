# Random schemas and documents, and a naive RELAX NG matcher, for the property tests of several modules.
add_library(hedge_random_schemas STATIC document.cc random_dtd_xsd.cc random_relaxng.cc
                                        naive_matcher.cc)
target_link_libraries(hedge_random_schemas PUBLIC hedge_test_support hedge_xml PRIVATE fmt::fmt)
