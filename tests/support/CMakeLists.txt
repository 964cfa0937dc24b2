file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(hedge_test_support STATIC ${sources})
target_include_directories(hedge_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(hedge_test_support PUBLIC hedge_base GTest::gtest fmt::fmt PRIVATE rapidcheck)
