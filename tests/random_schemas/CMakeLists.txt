# Random schemas and documents, and a naive RELAX NG matcher, for the properties of several modules.
add_library(hedge_random_schemas STATIC document.cc naive_matcher.cc random_dtd_xsd.cc
                                        random_relaxng.cc)
target_link_libraries(hedge_random_schemas PUBLIC hedge_test_support hedge_xml)

# The same, compiled by our readers.
add_library(hedge_random_languages STATIC languages.cc)
target_link_libraries(hedge_random_languages PUBLIC hedge_random_schemas hedge_compare hedge_dtd
                                                    hedge_ha hedge_relaxng hedge_xsd)
