file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(hedge-automata ${sources})
target_link_libraries(hedge-automata PRIVATE hedge_api hedge_cli hedge_tree hedge_typecheck)
# It loads schemas through the private side of the api module.
target_compile_definitions(hedge-automata PRIVATE HEDGE_BUILDING_LIBRARY)
