# The library as users get it, and how it and the programs are installed and packaged.
#
# Both a static and a shared library are linked from the modules' objects. Hedge::hedge is one of
# them: in another project's build, as BUILD_SHARED_LIBS says; once installed, see HedgeConfig.
include(GNUInstallDirs)

option(HEDGE_INSTALL "Add the rules that install Hedge" ${PROJECT_IS_TOP_LEVEL})

find_package(LibXml2 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
set(hedge_dependencies LibXml2::LibXml2 ZLIB::ZLIB ICU::uc fmt::fmt Threads::Threads)

string(REPLACE " " ";" hedge_modules "${HEDGE_MODULE_ROWS}")
foreach(module IN LISTS hedge_modules)
  if(TARGET hedge_${module})
    list(APPEND hedge_objects $<TARGET_OBJECTS:hedge_${module}>)
  endif()
endforeach()

foreach(kind IN ITEMS static shared)
  string(TOUPPER ${kind} type)
  add_library(hedge_${kind} ${type} ${hedge_objects})
  add_library(Hedge::${kind} ALIAS hedge_${kind})
  set_target_properties(hedge_${kind} PROPERTIES OUTPUT_NAME hedge EXPORT_NAME ${kind}
                        LINKER_LANGUAGE CXX EXCLUDE_FROM_ALL ON)
  target_link_libraries(hedge_${kind} PRIVATE ${hedge_dependencies})
  target_compile_features(hedge_${kind} INTERFACE cxx_std_17)
  target_include_directories(
    hedge_${kind} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib/api/include>
                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()

# Before 1.0 the binary interface may change with each minor version.
set_target_properties(
  hedge_shared PROPERTIES VERSION ${PROJECT_VERSION}
                          SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                          LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)
target_link_options(hedge_shared PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)

if(BUILD_SHARED_LIBS)
  add_library(Hedge::hedge ALIAS hedge_shared)
else()
  add_library(Hedge::hedge ALIAS hedge_static)
endif()
include(${CMAKE_CURRENT_LIST_DIR}/HedgeAdapters.cmake)
hedge_add_adapter(libxml2)
hedge_add_adapter(xerces)

# The automata alone, for programs that have nothing to do with XML.
add_library(hedge_automata STATIC $<TARGET_OBJECTS:hedge_base> $<TARGET_OBJECTS:hedge_word>
                                  $<TARGET_OBJECTS:hedge_tree>)
add_library(Hedge::automata ALIAS hedge_automata)
set_target_properties(hedge_automata PROPERTIES OUTPUT_NAME hedge-automata EXPORT_NAME automata
                                                LINKER_LANGUAGE CXX EXCLUDE_FROM_ALL ON)
target_link_libraries(hedge_automata PRIVATE fmt::fmt Threads::Threads)
target_compile_features(hedge_automata INTERFACE cxx_std_20)
target_include_directories(
  hedge_automata INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/lib>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/hedge/automata>)

if(NOT HEDGE_INSTALL)
  return()
endif()

# Builds what is installed, and not the tests.
add_custom_target(installables ALL)
add_dependencies(installables hedge_static hedge_shared hedge_automata)

# ---- The library

include(CMakePackageConfigHelpers)
set(hedge_config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Hedge)
foreach(kind IN ITEMS static shared automata)
  install(TARGETS hedge_${kind} EXPORT Hedge-${kind})
  install(EXPORT Hedge-${kind} NAMESPACE Hedge:: DESTINATION ${hedge_config_folder})
endforeach()
install(DIRECTORY lib/api/include/ TYPE INCLUDE)

function(hedge_install_automata_headers module)
  list(TRANSFORM ARGN REPLACE ".+" "lib/${module}/\\0.h" OUTPUT_VARIABLE headers)
  install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hedge/automata/${module})
endfunction()
hedge_install_automata_headers(base bit_set budget count diagnostic hash ids interner lexer scanner
                               sorted_set)
hedge_install_automata_headers(word automaton classify derivative dot expression formats identity
                               inclusion lazy monoid operations)
hedge_install_automata_headers(tree analysis dot expression hedge inclusion operations ranked timbuk
                               top_down transducer tree)

set(hedge_prefers_static OFF)
if(DEFINED BUILD_SHARED_LIBS AND NOT BUILD_SHARED_LIBS)
  set(hedge_prefers_static ON)
endif()
configure_file(cmake/HedgeConfig.cmake.in HedgeConfig.cmake @ONLY)
write_basic_package_version_file(HedgeConfigVersion.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/HedgeConfig.cmake ${PROJECT_BINARY_DIR}/HedgeConfigVersion.cmake
              cmake/HedgeAdapters.cmake DESTINATION ${hedge_config_folder})

# Paths start from the file itself, so that an installation can be moved.
file(RELATIVE_PATH hedge_pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/hedge.pc.in hedge.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hedge.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/hedge)

# ---- The programs, each of which writes its own manual page and completions

function(hedge_install_output program arguments file destination)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
  set(output ${PROJECT_BINARY_DIR}/share/${file})
  add_custom_command(OUTPUT ${output} COMMAND ${program} ${arguments} > ${output} DEPENDS ${program})
  add_custom_target(share_${file} DEPENDS ${output})
  add_dependencies(installables share_${file})
  install(FILES ${output} DESTINATION ${destination})
endfunction()

foreach(program IN ITEMS hedge hedge-automata)
  if(TARGET ${program})
    install(TARGETS ${program})
    hedge_install_output(${program} manual ${program}.1 ${CMAKE_INSTALL_MANDIR}/man1)
    hedge_install_output(${program} "completion;bash" ${program}
                         ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    hedge_install_output(${program} "completion;zsh" _${program}
                         ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
  endif()
endforeach()

# ---- The Debian package

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME hedge)
set(CPACK_PACKAGE_CONTACT "The Hedge project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION text)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Validates XML against DTD, XML Schema and RELAX NG, and decides whether a new
version of a schema accepts every document that the old one did. This package
has the programs and the C and C++ library.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Only the static libraries and the adapters need these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, libicu-dev, libxerces-c-dev, libxml2-dev, zlib1g-dev")
include(CPack)
