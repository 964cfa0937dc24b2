# Linked statically: every shared library adds to the time that a run needs to start.
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost REQUIRED COMPONENTS program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_library(hedge_cli STATIC ${sources})
target_include_directories(hedge_cli PUBLIC ${PROJECT_SOURCE_DIR}/tools)
target_link_libraries(hedge_cli PUBLIC hedge_base fmt::fmt Threads::Threads
                                PRIVATE Boost::program_options)
set_source_files_properties(program.cc PROPERTIES COMPILE_DEFINITIONS
                                                  HEDGE_VERSION="${PROJECT_VERSION}")
