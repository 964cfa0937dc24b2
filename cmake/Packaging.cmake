# The library as users get it, and how it and the programs are installed and packaged.
#
# Both a static and a shared library are linked from the modules' objects. Hedge::hedge is one of
# them: in another project's build, as BUILD_SHARED_LIBS says; once installed, see HedgeConfig.
include(GNUInstallDirs)

option(HEDGE_INSTALL "Add the rules that install Hedge" ${PROJECT_IS_TOP_LEVEL})

find_package(LibXml2 REQUIRED)
find_package(LibXslt REQUIRED)
find_package(ZLIB REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
set(hedge_automata_dependencies gmp fmt::fmt Threads::Threads)
set(hedge_dependencies LibXslt::LibXslt LibXml2::LibXml2 ZLIB::ZLIB ICU::uc
                       ${hedge_automata_dependencies})

hedge_modules_in(hedge_modules ${HEDGE_MODULE_ROWS})
hedge_modules_in(hedge_automata_modules ${HEDGE_AUTOMATA_ROWS})
set(hedge_objects_of "$<TARGET_OBJECTS:hedge_\\0>")
list(TRANSFORM hedge_modules REPLACE ".+" ${hedge_objects_of} OUTPUT_VARIABLE hedge_objects)
list(TRANSFORM hedge_automata_modules REPLACE ".+" ${hedge_objects_of}
     OUTPUT_VARIABLE hedge_automata_objects)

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
add_library(hedge_automata STATIC ${hedge_automata_objects})
add_library(Hedge::automata ALIAS hedge_automata)
set_target_properties(hedge_automata PROPERTIES OUTPUT_NAME hedge-automata EXPORT_NAME automata
                                                LINKER_LANGUAGE CXX EXCLUDE_FROM_ALL ON)
target_link_libraries(hedge_automata PRIVATE ${hedge_automata_dependencies})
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

foreach(module IN LISTS hedge_automata_modules)
  get_property(headers TARGET hedge_${module} PROPERTY HEDGE_INSTALLED_HEADERS)
  list(TRANSFORM headers REPLACE ".+" "lib/${module}/\\0.h")
  install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/hedge/automata/${module})
endforeach()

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
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "libfmt-dev, libgmp-dev, libicu-dev, libxerces-c-dev, libxml2-dev, libxslt1-dev, zlib1g-dev")
include(CPack)
