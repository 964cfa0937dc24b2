# The peers that tests/bench/run measures Hedge against. Build them with `--target bench`.
find_package(LibXml2 REQUIRED)
find_package(XercesC REQUIRED)

add_executable(bench-floor EXCLUDE_FROM_ALL floor.cc)
target_link_libraries(bench-floor PRIVATE LibXml2::LibXml2)
add_executable(bench-xerces EXCLUDE_FROM_ALL xerces.cc)
target_link_libraries(bench-xerces PRIVATE XercesC::XercesC)
add_custom_target(bench DEPENDS bench-floor bench-xerces)
