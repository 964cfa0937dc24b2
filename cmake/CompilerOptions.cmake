add_compile_options(
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Wimplicit-fallthrough
  "$<$<COMPILE_LANGUAGE:CXX>:-Wold-style-cast;-Wnon-virtual-dtor;-Woverloaded-virtual>"
  # Designated initialisers leave out the fields whose defaults are right.
  -Wno-missing-field-initializers)
if(HEDGE_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

if(HEDGE_SANITIZERS)
  add_compile_options(-fsanitize=${HEDGE_SANITIZERS} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${HEDGE_SANITIZERS})
endif()

if(PROJECT_IS_TOP_LEVEL)
  find_program(HEDGE_CCACHE ccache)
  if(HEDGE_CCACHE)
    # Relative paths let several checkouts share one cache.
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
                                    CCACHE_NOHASHDIR=1 ${HEDGE_CCACHE})
  endif()
  find_program(HEDGE_MOLD mold)
  if(HEDGE_MOLD AND HEDGE_SANITIZERS)
    add_link_options(-fuse-ld=mold)
  endif()
endif()
