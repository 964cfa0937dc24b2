find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(hedge ${sources})
target_link_libraries(hedge PRIVATE hedge_api hedge_cli nlohmann_json::nlohmann_json)

file(READ report.html page)
configure_file(report_page.h.in report_page.h @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report.html)
target_include_directories(hedge PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
