file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(hedge-automata ${sources})
hedge_modules_in(automata_modules ${HEDGE_AUTOMATA_ROWS})
list(TRANSFORM automata_modules PREPEND hedge_)
target_link_libraries(hedge-automata PRIVATE hedge_api hedge_cli hedge_typecheck ${automata_modules})
# It loads schemas through the private side of the api module.
target_compile_definitions(hedge-automata PRIVATE HEDGE_BUILDING_LIBRARY)
