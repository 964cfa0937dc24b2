find_package(XercesC REQUIRED)
add_library(hedge_xerces_oracle STATIC oracle.cc)
target_include_directories(hedge_xerces_oracle PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(hedge_xerces_oracle PRIVATE XercesC::XercesC)
